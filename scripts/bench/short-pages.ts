// Writes the dumps of many short pages, on which the comparison can then be run like on any other.
import fs from 'node:fs';
import path from 'node:path';
import { Corpus } from './corpus.js';
import { writeManyPages } from './generators/many-pages.js';
import { writeShortSentences } from './generators/short-sentences.js';
import { parseOptions, positiveNumber } from './options.js';
import { step } from './processes.js';

export function run(args: string[]): void {
  const { files, scratch, values } = parseOptions(args, ['pages']);
  const pages = Math.ceil(positiveNumber('pages', values.pages ?? '500000'));
  const dumps = files.map((file) => new Corpus(file, scratch).plain);
  const [generated, real] = ['short-pages.xml', 'short-sentences.xml'].map((name) => path.join(scratch, name));
  fs.mkdirSync(scratch, { recursive: true });
  step('Pages of made-up words', () => writeManyPages(generated, pages, 1));
  const sentences = step('Pages of real sentences', () => writeShortSentences(real, dumps, pages, 1));
  console.error(`Those draw on ${sentences} different sentences.`);
  console.log(`${generated}\n${real}`);
}
