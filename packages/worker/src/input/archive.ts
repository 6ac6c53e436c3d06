// 7z and xz, which 7-Zip decodes in one blocking call. That call gets a thread of its own, so that it can be paused.
import { on } from 'node:events';
import fs from 'node:fs';
import { Worker } from 'node:worker_threads';
import { bundledFile, readFully, VedicError, withFile } from '@vedic/common';
import { isCutArchive } from './cut-archive.js';
import { SevenZip, type RandomAccess } from './seven-zip.js';
import { holdsOneFile } from './single-file-archive.js';
import { Gap } from './source.js';

export const SLOTS = 12;
export const SLOT_BYTES = 1 << 20;

export interface DecoderJob {
  path: string;
  container: '7z' | 'xz';
  member: string | null;
  /** A 7z archive that has lost its table of contents. */
  isCut: boolean;
  /** A ring of slots for the output, and how many the reader has finished with. */
  ring: SharedArrayBuffer;
  released: Int32Array;
}

export type DecoderMessage = { bytes: number; consumed: number } | { failure: string | null };

export function fileAccess(descriptor: number, onRead?: (size: number) => void): RandomAccess {
  const read = (target: Buffer, position: number): number => {
    const got = readFully(descriptor, target, 0, target.length, position);
    onRead?.(got);
    return got;
  };
  return { size: fs.fstatSync(descriptor).size, read };
}

export function isCut(path: string): boolean {
  return withFile(path, (descriptor) => isCutArchive(fileAccess(descriptor)));
}

/** The members that may be dumps: the only file, the XML files beside a scraper's lists and images, or else the largest. */
export async function listMembers(path: string, label: string): Promise<(string | null)[]> {
  if (isCut(path) || withFile(path, (descriptor) => holdsOneFile(fileAccess(descriptor)))) return [null];
  const descriptor = fs.openSync(path, 'r');
  const listing: Buffer[] = [];
  const { failure } = await new SevenZip()
    .run(['l', '-slt', '-ba', '-bd', '-t7z'], [], fileAccess(descriptor), (bytes) => listing.push(Buffer.from(bytes)))
    .finally(() => fs.closeSync(descriptor));
  const entries = Buffer.concat(listing).toString().split('\n\n');
  if (failure || entries.some((entry) => /^Encrypted = \+/m.test(entry))) {
    throw new VedicError(
      'BAD_INPUT',
      `${label} is a 7z archive that is encrypted, or whose table of contents is damaged. Unpack it first, or download it again.`,
    );
  }
  const sizeOf = (entry: string): number => Number(/^Size = (\d+)/m.exec(entry)?.[1] ?? 0);
  const files = entries
    .filter((entry) => !/^(Attributes = \S*D|Folder = \+)/m.test(entry))
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .flatMap((entry) => /^Path = (.*)$/m.exec(entry)?.[1] ?? []);
  if (files.length <= 1) return [null];
  const dumps = files.filter((name) => /\.xml(-p\w+)?$/i.test(name) && !/(^|\/)(images|__MACOSX)\//.test(name));
  return dumps.length > 0 ? [...new Set(dumps)].sort() : [files[0]];
}

export async function* decodeArchive(
  source: Pick<DecoderJob, 'path' | 'container' | 'member' | 'isCut'>,
  onConsumed: (bytes: number) => void,
): AsyncGenerator<Buffer | Gap> {
  const ring = new SharedArrayBuffer(SLOTS * SLOT_BYTES);
  const job: DecoderJob = { ...source, ring, released: new Int32Array(new SharedArrayBuffer(4)) };
  const thread = new Worker(bundledFile('decoder-thread.cjs'), { workerData: job, execArgv: [] });
  try {
    let slot = 0;
    for await (const [message] of on(thread, 'message') as AsyncIterable<[DecoderMessage]>) {
      if ('failure' in message) {
        const { failure } = message;
        if (source.isCut) yield new Gap('the archive ends early, or has lost its table of contents');
        else if (failure)
          yield new Gap(
            `its ${source.container} data is damaged or ends early (${failure})`,
            failure === 'data after the end',
          );
        return;
      }
      onConsumed(message.consumed);
      yield Buffer.from(ring, (slot++ % SLOTS) * SLOT_BYTES, message.bytes);
      Atomics.add(job.released, 0, 1);
      Atomics.notify(job.released, 0);
    }
  } finally {
    await thread.terminate();
  }
}
