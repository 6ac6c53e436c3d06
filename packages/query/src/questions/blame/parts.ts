// Where no version has the whole text, blames the longest parts of it that some version has.
import { firstPassing } from '@vedic/common';
import { StoredPage } from '@vedic/segment';
import type { PageSet } from '../../request/names/page-set.js';
import type { BlameMatch } from '../../request/types.js';
import { candidateRuns, countChanges, type Pages } from '../../scans/changes/count-changes.js';
import { waysToFind, type Way } from '../../scans/changes/ways.js';
import { CopiedPhrase } from '../../scans/reading/copied-phrase.js';
import type { PhraseTools } from '../../scans/reading/phrase-tools.js';
import type { Span } from '../../scans/reading/string-tokenizer.js';
import { describeChanges, summarise } from './describe.js';
import type { BlamePart, BlameSummary } from './types.js';

const MAX_PARTS = 5;
const MAX_PAGES = 10;
/** Shorter parts would match by chance. A part also needs a tenth of the text's words, and never more than half of them. */
const MIN_WORDS = 4;
/** A part made of common words could be in any page, so only so many pages are read to look for it. */
const MAX_PAGES_READ = 24;

/** The last number in `[good, bad)` that passes, given that `good` does. It is mostly near `good`, so steps start small. */
function lastPassing(good: number, bad: number, test: (value: number) => boolean): number {
  let step = 1;
  for (; good + step < bad && test(good + step); step *= 2) good += step;
  return firstPassing(good + 1, Math.min(bad, good + step), (value) => !test(value)) - 1;
}

/** The stretches of at least `shortest` of `count` words that are held and lie in no longer one, as `[first, end)`. */
export function longestHeld(count: number, shortest: number, isHeld: (first: number, end: number) => boolean): Span[] {
  const found: Span[] = [];
  // No stretch that is still to be found starts before `floor`, or ends before `end`.
  for (let floor = 0, end = shortest; end <= count;) {
    const length = lastPassing(0, end - floor + 1, (words) => isHeld(end - words, end));
    floor = end - length;
    if (length < shortest) end = floor + shortest;
    else {
      end = lastPassing(end, count + 1, (later) => isHeld(floor, later));
      found.push([floor++, end++]);
    }
  }
  return found;
}

/** The longest ones, leaving out those that mostly repeat longer ones. */
function bestOf(stretches: Span[], count: number): Span[] {
  const covered = new Uint8Array(count);
  const best: Span[] = [];
  for (const [first, end] of stretches.toSorted((a, b) => b[1] - b[0] - (a[1] - a[0]))) {
    const repeated = covered.subarray(first, end).reduce((sum, one) => sum + one, 0);
    if (2 * repeated > end - first || best.length === MAX_PARTS) continue;
    best.push([first, end]);
    covered.fill(1, first, end);
  }
  return best.sort((a, b) => a[0] - b[0]);
}

/** The pages that have had a copy. A page that several ways find is given once for each of them. */
function* holders(tools: PhraseTools, pages: PageSet, ways: Way[]): Generator<StoredPage> {
  for (const { counter, reads } of ways) {
    const read = new Set<number>();
    for (const segment of tools.call.snapshot.segments) {
      let passed = 0;
      for (const run of candidateRuns(tools, pages, segment, counter)) {
        if (reads !== 'index' && read.add(segment.runs.timeline(run).pageId).size > MAX_PAGES_READ) break;
        if (run < passed || !counter.count(segment, run)?.some((count) => count > 0)) continue;
        const page = new StoredPage(segment, run);
        passed = page.endRun;
        yield page;
      }
    }
  }
}

function alone(page: StoredPage): Pages {
  return { runsOf: (segment) => (segment === page.segment ? page : { firstRun: 0, endRun: 0 }), admits: () => true };
}

function whoAdded(tools: PhraseTools, pages: PageSet, ways: Way[]): Pick<BlamePart, 'pages' | 'truncated'> {
  const found = new Map<number, StoredPage>();
  for (const page of holders(tools, pages, ways)) if (found.set(page.id, page).size > MAX_PAGES) break;
  const summaries = [...found.values()].slice(0, MAX_PAGES).map((page) => {
    const [changes] = countChanges(tools, alone(page), ways);
    return summarise(describeChanges(tools.call.snapshot.links, changes));
  });
  const addedAt = ({ firstAdded }: BlameSummary): number => Date.parse(firstAdded.timestamp);
  return { pages: summaries.sort((a, b) => addedAt(a) - addedAt(b)), truncated: found.size > MAX_PAGES };
}

export function partsOf(tools: PhraseTools, pages: PageSet, text: string, match: BlameMatch): BlamePart[] {
  if (match === 'regex') return [];
  const { spans } = new CopiedPhrase(text, tools.tokenizer, match === 'any' || match === 'reading' ? undefined : []);
  const count = spans.length;
  const placeOf = (first: number, end: number): Span => [spans[first][0], spans[end - 1][1]];
  const waysOf = (first: number, end: number): Way[] => waysToFind(tools, text.slice(...placeOf(first, end)), match);
  const shortest = Math.max(2, Math.min(MIN_WORDS, Math.ceil(count / 2)), Math.floor(count / 10));
  const stretches = longestHeld(count, shortest, (first, end) => {
    const isHeld = !holders(tools, pages, waysOf(first, end)).next().done;
    tools.release();
    return isHeld;
  });
  return bestOf(stretches, count).map(([first, last]) => {
    const [start, end] = placeOf(first, last);
    return { text: text.slice(start, end), start, end, ...whoAdded(tools, pages, waysOf(first, last)) };
  });
}
