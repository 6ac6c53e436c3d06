// Entry point of the thread that archive.ts starts.
import fs from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { fileAccess, SLOT_BYTES, SLOTS, type DecoderJob, type DecoderMessage } from './archive.js';
import { firstStream } from './cut-archive.js';
import { SevenZip } from './seven-zip.js';

const job = workerData as DecoderJob;
const ring = Buffer.from(job.ring);
const post = (message: DecoderMessage): void => parentPort!.postMessage(message);
let sent = 0;
let filled = 0;
let consumed = 0;

function send(): void {
  post({ bytes: filled, consumed });
  sent++;
  filled = 0;
  while (sent - Atomics.load(job.released, 0) === SLOTS) Atomics.wait(job.released, 0, sent - SLOTS);
}

function output(bytes: Buffer): void {
  for (let at = 0; at < bytes.length;) {
    const copied = bytes.copy(ring, (sent % SLOTS) * SLOT_BYTES + filled, at, at + SLOT_BYTES - filled);
    at += copied;
    filled += copied;
    if (filled === SLOT_BYTES) send();
  }
}

const file = fileAccess(fs.openSync(job.path, 'r'), (size) => (consumed += size));
const { type, input } = job.isCut ? firstStream(file) : { type: job.container, input: file };
const members = job.member === null ? [] : [job.member];
void new SevenZip().run(['e', '-so', '-bd', `-t${type}`], members, input, output).then((outcome) => {
  if (filled > 0) send();
  post(outcome);
});
