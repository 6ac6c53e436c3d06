import fs from 'node:fs';
import { VedicError } from '@vedic/query';
import { safeJson } from './safe-text.js';

const FLUSH_CHARACTERS = 1 << 16;

/** Whoever read standard output has had enough, as `head` does. */
export class OutputClosed extends Error {}

function isTerminal(): boolean {
  try {
    if (process.platform !== 'win32' && !fs.fstatSync(1).isCharacterDevice()) return false;
  } catch {
    // Node's stream knows what to make of it.
  }
  return Boolean(process.stdout.isTTY);
}

/** Standard output, if it is a terminal. A pipe or file does without Node's stream, which takes milliseconds to load. */
export const terminal = isTerminal() ? process.stdout : undefined;
if (terminal) ignoreErrors(terminal);

/** A failed write is reported to its callback. Without a listener it would also be thrown. */
function ignoreErrors(stream: NodeJS.WriteStream): void {
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
}

function writeToStream(bytes: Buffer): Promise<void> {
  ignoreErrors(process.stdout);
  return new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())));
}

/** Returns how many bytes the system took before it would have had to wait. */
function writeDirectly(bytes: Buffer): number {
  let done = 0;
  try {
    while (done < bytes.length) done += fs.writeSync(1, bytes, done);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
  }
  return done;
}

/** Resolves once the system has taken the text, so a slow reader slows the writer. */
export async function write(text: string): Promise<void> {
  const bytes = Buffer.from(text);
  try {
    const done = terminal ? 0 : writeDirectly(bytes);
    if (done < bytes.length) await writeToStream(bytes.subarray(done));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE' || code === 'ECONNRESET' || code === 'EOF') throw new OutputClosed();
    throw new VedicError('IO', `Cannot write the output (${message}). Check where it is sent.`);
  }
}

/** Takes no more from `pieces` than the reader keeps up with. */
export async function writePieces(pieces: Iterable<string>, separator = ''): Promise<void> {
  let pending = '';
  for (const piece of pieces) {
    pending += piece + separator;
    if (pending.length < FLUSH_CHARACTERS) continue;
    await write(pending);
    pending = '';
  }
  await write(pending);
}

export function writeLines(lines: Iterable<string>): Promise<void> {
  return writePieces(lines, '\n');
}

export function writeJson(value: unknown): Promise<void> {
  return write(`${safeJson(value)}\n`);
}

/** Writes a line to standard error. If nobody reads that any more, the work goes on all the same. */
export function note(line: string): void {
  ignoreErrors(process.stderr);
  process.stderr.write(`${line}\n`);
}
