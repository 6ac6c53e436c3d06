// Who wrote a page, and what a contributor did: on a real long history, on the generated one, and on a large wiki.
import fs from 'node:fs';
import path from 'node:path';
import type { Edit, Index } from '../../packages/cli/src/library.js';
import { Corpus } from './corpus.js';
import { bytes, figure, seconds, table } from './format.js';
import { writeCopies } from './generators/copies.js';
import { writeLongPage } from './generators/long-page.js';
import { choose, parseOptions, positiveNumber, type Options } from './options.js';
import { measure, step, type Cost } from './processes.js';
import { Report } from './report.js';
import { remove } from './scratch.js';
import { median, medians, percentile } from './statistics.js';
import { VEDIC, VedicIndex } from './vedic.js';

const PARTS = ['authors', 'long-page', 'edits'] as const;
const SEED = 1;
const COPIES = 10;
const NEIGHBOURS = 20;
const ASKED = 20;
const WARM_PASSES = 9;

interface Bench {
  corpus: Corpus;
  index: VedicIndex;
  size: number;
  options: Options;
  report: Report;
}

function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function coldCost({ index, options }: Bench, command: string, ...args: string[]): Cost {
  const output = `${index.folder}.out`;
  const run = (): Cost => measure([...VEDIC, command, index.folder, ...args], output).cost;
  const cost = step(`Cold ${command}`, () => medians(Array.from({ length: options.runs }, run)));
  remove(output);
  return cost;
}

function costTable(name: string, { ms, cpuMs, peakBytes }: Cost): string {
  return table(['', 'time', 'CPU', 'peak memory'], [[name, seconds(ms), seconds(cpuMs), bytes(peakBytes)]]);
}

function buildGenerated({ index }: Bench, write: (file: string) => void): void {
  const dump = `${index.folder}.xml`;
  try {
    step('Generating', () => write(dump));
    step('Building', () => index.build(dump));
  } finally {
    remove(dump);
  }
}

/** The commonest of some values, and as many again from further down, so that long lists and short ones are both asked. */
function commonAndRare(values: string[]): string[] {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const ranked = [...counts].sort((a, b) => b[1] - a[1]).map(([value]) => value);
  const stride = Math.ceil(ranked.length / 10 / ASKED);
  return ranked.filter((_, rank) => rank < ASKED || rank % stride === 0).slice(0, 2 * ASKED);
}

async function measureAuthors(bench: Bench): Promise<void> {
  step('Building', () => bench.index.build(bench.corpus.plain));
  const longest = (index: Index): string => commonAndRare([...index.editsAll()].map(({ title }) => title))[0];
  const title = await bench.index.read(longest);
  const cold = coldCost(bench, 'authors', title);
  const neighbours = await bench.index.read((index) => {
    const known = index.history(title).versions.filter(({ unknown }) => !unknown);
    const ids = known.slice(-2 * NEIGHBOURS - 1).map(({ revisionId }) => revisionId);
    const [earlier, later] = [ids.slice(0, ids.length >> 1).reverse(), ids.slice(ids.length >> 1)];
    index.authors(later.shift()!);
    return [...earlier, ...later].map((id) => timed(() => index.authors(id)));
  });
  const result = { name: `Authors of ${title}`, cold, neighbours };
  bench.report.add(
    result,
    [costTable('The last version, cold', cold)],
    [
      { name: 'Cold, in seconds', value: cold.ms / 1000, atMost: 2.5 },
      { name: 'A neighbouring version: median ms', value: median(neighbours) },
      { name: 'A neighbouring version: slowest ms', value: Math.max(...neighbours), atMost: 100 },
    ],
  );
}

function measureLongPage(bench: Bench): void {
  buildGenerated(bench, (file) => writeLongPage(file, Math.ceil(150_000 * bench.size), 10e9 * bench.size, SEED));
  const cold = coldCost(bench, 'authors', 'Long history');
  const result = { name: 'Authors of the long page', size: bench.size, cold };
  const goals = cold.peakBytes ? [{ name: 'Peak memory in MB', value: cold.peakBytes / 1e6, atMost: 512 }] : [];
  bench.report.add(result, [costTable('The last version, cold', cold)], goals);
}

async function measureEdits(bench: Bench): Promise<void> {
  const { plain } = bench.corpus;
  buildGenerated(bench, (file) => writeCopies(file, plain, COPIES, bench.size * fs.statSync(plain).size, SEED));
  const stream = coldCost(bench, 'edits', '--all', '--format', 'csv');
  const { total, warm } = await bench.index.read((index) => {
    const { total } = index.edits({ limit: 0 });
    const edits: Edit[] = [];
    for (const edit of index.editsAll({ order: 'page' })) if (edits.push(edit) >= total / COPIES) break;
    const users = commonAndRare(edits.flatMap(({ contributor }) => contributor ?? []));
    const words = commonAndRare(edits.flatMap(({ comment }) => comment?.toLowerCase().match(/\p{L}+/gu) ?? []));
    const warmMs = (filter: object): number =>
      median(Array.from({ length: WARM_PASSES }, () => timed(() => index.edits(filter))));
    const warm = {
      'a contributor': users.map((user) => warmMs({ user })),
      "a summary's word": words.map((summary) => warmMs({ summary })),
    };
    return { total, warm };
  });
  // Some dumps have no summaries.
  const measured = Object.entries(warm).filter(([, ms]) => ms.length > 0);
  const rows = measured.map(([kind, ms]) => [kind, ...[50, 100].map((p) => figure(percentile(ms, p)))]);
  const result = { name: `Edits of ${bench.corpus.name}, tenfold`, total, stream, warm };
  bench.report.add(
    result,
    [costTable(`All ${total} edits as CSV`, stream), table(['First 50 edits, warm ms', 'median', 'slowest'], rows)],
    measured.map(([kind, ms]) => ({ name: `For ${kind}: slowest ms`, value: Math.max(...ms), atMost: 20 })),
  );
}

export async function run(args: string[]): Promise<void> {
  const options = parseOptions(args, ['only', 'size']);
  const size = positiveNumber('size', options.values.size ?? '1');
  const corpus = new Corpus(options.files[0], options.scratch);
  const index = new VedicIndex(path.join(corpus.folder, 'people'));
  const report = new Report('people', options);
  const measures = { authors: measureAuthors, 'long-page': measureLongPage, edits: measureEdits };
  try {
    for (const part of choose('only', options.values.only, PARTS))
      await measures[part]({ corpus, index, size, options, report });
  } finally {
    remove(index.folder);
  }
  report.finish();
}
