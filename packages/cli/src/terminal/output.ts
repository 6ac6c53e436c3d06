import fs from 'node:fs';
import { VedicError } from '@vedic/query/errors';
import { page, pagerCommand } from './pager.js';
import { safeJson } from './safe-text.js';
import { Screen } from './screen.js';

const FLUSH_CHARACTERS = 1 << 16;

let mayPage = true;
/** The notes on the answer that is about to be written. */
const answerNotes: string[] = [];
/** While a pager runs, the lines for standard error that wait for it to quit. */
let heldNotes: string[] | undefined;

/** The reader of standard output has closed it early, as `head` does. */
export class OutputClosed extends Error {}

function isTerminal(): boolean {
  try {
    // `bigint` avoids a fault of Node.js: after a plain stat of a pipe, it stops following symbolic links to packages.
    if (process.platform !== 'win32' && !fs.fstatSync(1, { bigint: true }).isCharacterDevice()) return false;
  } catch {
    // Node's own stream deals with a standard output that cannot be examined.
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

/** The pieces, joined into chunks. One is given as soon as the screen is full, so that a pager opens at once. */
function* chunksOf(pieces: Iterable<string>, separator: string, screen?: Screen): Generator<string> {
  let pending = '';
  for (const piece of pieces) {
    pending += piece + separator;
    if (!screen?.isFilledBy(piece + separator) && pending.length < FLUSH_CHARACTERS) continue;
    yield pending;
    pending = '';
  }
  yield pending;
}

export function withoutPager(): void {
  mayPage = false;
}

/** Whether a pager has the terminal, so that nothing else may draw on it. */
export function isPaging(): boolean {
  return heldNotes !== undefined;
}

async function writePaged(command: string, first: string, rest: Iterable<string>): Promise<void> {
  function* chunks(): Iterable<string> {
    // The pager scrolls the notes off the screen, so it shows them again.
    yield (process.stderr.isTTY ? answerNotes.map((line) => `${line}\n`).join('') : '') + first;
    yield* rest;
  }
  const held: string[] = (heldNotes = []);
  try {
    await page(command, chunks());
  } finally {
    heldNotes = undefined;
    held.forEach(note);
  }
}

/** Writes one answer, through the pager if it is longer than the screen. It takes no more pieces than are read. */
export async function writePieces(pieces: Iterable<string>, separator = ''): Promise<void> {
  const pager = mayPage && terminal?.rows ? pagerCommand() : undefined;
  const screen = pager ? new Screen(terminal!.columns, terminal!.rows - answerNotes.length) : undefined;
  const chunks = chunksOf(pieces, separator, screen);
  try {
    for (const chunk of chunks) await (screen?.isFull ? writePaged(pager!, chunk, chunks) : write(chunk));
  } finally {
    answerNotes.length = 0;
  }
}

export function writeLines(lines: Iterable<string>): Promise<void> {
  return writePieces(lines, '\n');
}

export function writeJson(value: unknown): Promise<void> {
  return write(`${safeJson(value)}\n`);
}

/** Writes a line to standard error. If nobody reads that any more, the work goes on all the same. */
export function note(line: string): void {
  if (heldNotes) return void heldNotes.push(line);
  ignoreErrors(process.stderr);
  process.stderr.write(`${line}\n`);
}

/** A line for standard error that the reader of the next answer must not miss. */
export function noteOnAnswer(line: string): void {
  answerNotes.push(line);
  note(line);
}
