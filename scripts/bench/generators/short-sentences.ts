import fs from 'node:fs';
import { BenchError } from '../options.js';
import { Random } from '../random.js';
import { writeShortPages } from './many-pages.js';

const READ_BYTES = 1 << 24;
/** Plain prose, which needs no escaping. */
const SENTENCE = /\b[A-Z][a-z]+(?:,? [A-Za-z0-9'-]+){4,24}\. /g;

function sentencesOf(dumps: string[]): string[] {
  const sentences = new Set<string>();
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  for (const dump of dumps) {
    const descriptor = fs.openSync(dump, 'r');
    for (let size; (size = fs.readSync(descriptor, buffer)) > 0;) {
      // A copy, or each sentence would keep its whole chunk alive.
      for (const [found] of buffer.toString('latin1', 0, size).matchAll(SENTENCE))
        if (!sentences.has(found)) sentences.add(Buffer.from(found).toString());
    }
    fs.closeSync(descriptor);
  }
  return [...sentences];
}

/** Short pages of three sentences each, drawn from plain dumps. Returns how many different sentences there were. */
export function writeShortSentences(file: string, dumps: string[], pages: number, seed: number): number {
  const sentences = sentencesOf(dumps);
  if (sentences.length === 0) throw new BenchError('Found no sentences of plain English in those dumps.');
  const random = new Random(seed);
  const sentence = (): string => random.pick(sentences);
  writeShortPages(file, pages, random, () => [sentence(), sentence(), sentence()], sentence);
  return sentences.length;
}
