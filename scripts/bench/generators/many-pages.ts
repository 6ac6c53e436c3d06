import { Random } from '../random.js';
import { DumpWriter } from './dump-writer.js';
import { someWords, word } from './words.js';

const NEW_TERMS_PER_PAGE = 5;
const COMMON_WORDS = 50_000;
const EDITED_SHARE = 0.25;
const YEAR = 365 * 86_400;

/** A quarter of the pages have a second revision, which adds to the first. */
export function writeShortPages(
  file: string,
  pages: number,
  random: Random,
  firstText: (page: number) => string[],
  addition: () => string,
): void {
  const out = new DumpWriter(file);
  let id = 0;
  out.startDump();
  for (let page = 0; page < pages; page++) {
    const text = firstText(page);
    const seconds = random.below(15 * YEAR);
    out.startPage(page + 1, `Page ${word(page)}`);
    out.revision({ id: ++id, seconds, editor: random.zipf(100_000), comment: 'new page' }, text);
    if (random.next() < EDITED_SHARE) {
      text.push(addition());
      out.revision(
        { id: ++id, seconds: seconds + random.below(YEAR), editor: random.zipf(100_000), comment: 'more' },
        text,
      );
    }
    out.endPage();
  }
  out.endDump();
}

/** Short pages of common words, each bringing five terms of its own. */
export function writeManyPages(file: string, pages: number, seed: number): void {
  const random = new Random(seed);
  const vocabulary = Math.min(COMMON_WORDS, pages * NEW_TERMS_PER_PAGE);
  const firstText = (page: number): string[] =>
    Array.from(
      { length: NEW_TERMS_PER_PAGE },
      (_, i) => `${someWords(random, random.between(2, 10), vocabulary)} ${word(page * NEW_TERMS_PER_PAGE + i)}. `,
    );
  writeShortPages(file, pages, random, firstText, () => `${someWords(random, random.between(3, 12), vocabulary)}.`);
}
