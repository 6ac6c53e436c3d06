import fs from 'node:fs';
import path from 'node:path';
import type { Index, SearchOptions } from '@vedic/query';
import { BenchError, existingFile, ROOT, UsageError } from './options.js';
import { Random } from './random.js';
import { readAt } from './scratch.js';

/** A line of `vedic query --batch`. */
export type Ask = SearchOptions & { query: string };

/** How many pages match a query, and the best of them. */
export interface Answer {
  total: number;
  hits: { pageId: number }[];
}

export interface Workload {
  source: 'conformance' | 'file' | 'sampled';
  asks: Ask[];
  /** The right answer to each ask, where it is known beforehand. */
  expected?: Answer[];
  blames: string[];
}

export const QUERY_CLASSES = ['as-of words', 'all-history words', 'all-history phrases'] as const;
export type QueryClass = (typeof QUERY_CLASSES)[number];

const SAMPLED_QUERIES = 200;
const SAMPLED_BLAMES = 15;

/** Undefined for a query that is not put to the peer: OR, exclusion, a range, a partial date, any other option. */
export function classOf({ query, at, ...others }: Ask): QueryClass | undefined {
  if (Object.keys(others).length > 0) return undefined;
  if (/^"[^"]+"$/.test(query)) return at === undefined ? 'all-history phrases' : undefined;
  if (/["“”]|(^|\s)(-|OR\s)/.test(query)) return undefined;
  if (at === undefined) return 'all-history words';
  return /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(String(at)) ? 'as-of words' : undefined;
}

function anyRevisionId(index: Index, random: Random): number {
  const [{ title }] = index.pages({ offset: random.below(index.stats().pages), limit: 1 }).pages;
  return random.pick(index.history(title).versions).revisionId;
}

/**
 * The ids of the revisions that follow seeded places in a plain dump: quick at any size, and fond of long pages. Where
 * the dump does not spell them as MediaWiki does, they come from its index.
 */
export function sampleRevisionIds(dump: string, count: number, seed: number, index?: Index): number[] {
  const random = new Random(seed);
  const { size } = fs.statSync(dump);
  const idAfter = (position: number): number | undefined => {
    for (let length = 1 << 14; ; length *= 4) {
      const found = /<revision>\s*<id>(\d+)</.exec(readAt(dump, position, length).toString('latin1'));
      if (found) return Number(found[1]);
      if (position + length >= size || length > 1 << 26) return undefined;
    }
  };
  return Array.from({ length: count }, () => {
    const id = idAfter(random.below(size)) ?? idAfter(0) ?? (index && anyRevisionId(index, random));
    if (id === undefined) throw new BenchError(`Found no revision ids in ${dump}.`);
    return id;
  });
}

/** Words, phrases and boolean queries in every scope, drawn from the text of sampled versions. */
export function sampleWorkload(dump: string, index: Index): Workload {
  const random = new Random(1);
  const versions = sampleRevisionIds(dump, SAMPLED_QUERIES, 1, index)
    .map((id) => index.revision(id))
    .map(({ text, timestamp }) => {
      const words = (text ?? '').replace(/&#?\w+;/g, ' ').match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? [];
      // A long run of an unspaced script would be a phrase of hundreds of tokens.
      return { words: words.filter(({ length }) => length <= 30), timestamp };
    })
    .filter(({ words }) => words.length >= 6);
  if (versions.length === 0) throw new BenchError(`${dump} has too little text to draw queries from.`);

  const run = (words: string[], length: number): string => {
    const start = random.below(words.length - length + 1);
    return words
      .slice(start, start + length)
      .join(' ')
      .toLowerCase();
  };
  const asks = Array.from({ length: SAMPLED_QUERIES }, (_, n): Ask => {
    const { words, timestamp } = random.pick(versions);
    const other = random.pick(versions);
    const [from, to] = [timestamp, other.timestamp].sort();
    const scope = random.pick([{}, {}, { at: timestamp }, { at: to }, { latest: true }, { from, to }]);
    if (n % 5 === 3) return { query: `"${run(words, random.between(2, 6))}"`, ...scope };
    const plain = Array.from({ length: random.between(1, 3) }, () => run(words, 1)).join(' ');
    return { query: n % 5 === 4 ? `${plain} OR ${run(other.words, 1)} -"${run(other.words, 2)}"` : plain, ...scope };
  });
  const blames = Array.from({ length: SAMPLED_BLAMES }, () => run(random.pick(versions).words, random.between(2, 6)));
  return { source: 'sampled', asks, blames };
}

/** With `tokens`, only if the cases are of that very dump, and not of another by its name. */
export function conformanceWorkload(name: string, tokens?: number): Workload | undefined {
  const file = path.join(ROOT, '../shared/conformance/expected-2', `${name}.json`);
  if (!fs.existsSync(file)) return undefined;
  const cases: { stats: { tokens: number }; queries: (Answer & { ask: Ask })[]; blames: { text: string }[] } =
    JSON.parse(fs.readFileSync(file, 'utf8'));
  const { stats, queries, blames } = cases;
  if (tokens !== undefined && tokens !== stats.tokens) return undefined;
  return {
    source: 'conformance',
    asks: queries.map(({ ask }) => ask),
    expected: queries,
    blames: blames.map(({ text }) => text),
  };
}

export function readAsks(name: string): Ask[] {
  const lines = fs.readFileSync(existingFile(name), 'utf8').split('\n');
  const asks = lines.flatMap((line, i): Ask[] => {
    if (line.trim() === '') return [];
    try {
      const ask = JSON.parse(line);
      if (typeof ask.query === 'string') return [ask];
    } catch {
      // Reported below, like a line without a query.
    }
    throw new UsageError(`Line ${i + 1} of ${name} is not a JSON object like {"query": "some words"}.`);
  });
  if (asks.length === 0) throw new UsageError(`${name} holds no queries.`);
  return asks;
}
