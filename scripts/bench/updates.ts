// Small updates of a large index: what each costs beside a build, and what a hundred of them do to size and speed.
import fs from 'node:fs';
import path from 'node:path';
import { EXPORT_END, exportStart, PAGE_END, pageStart, revisionXml } from '@vedic/common';
import type { Index, RevisionName, UpdateResult } from '../../packages/cli/src/library.js';
import { Corpus } from './corpus.js';
import { bytes, figure, seconds, table } from './format.js';
import { writeCopies } from './generators/copies.js';
import { someWords } from './generators/words.js';
import { scheduleFor, type Latency } from './latency.js';
import { BenchError, parseOptions, positiveNumber, type Options } from './options.js';
import { measure, step, type Cost } from './processes.js';
import { Random } from './random.js';
import { Report, type Ratio } from './report.js';
import { cached, folderBytes, remove } from './scratch.js';
import { alternate, median, mediansByName } from './statistics.js';
import { THREADS, VEDIC, VedicIndex } from './vedic.js';
import { conformanceWorkload, sampleRevisionIds, sampleWorkload } from './workload.js';

const REVISIONS = 100;
const COPIES = 10;
/** Later and higher than any in a real dump. */
const FIRST_TIME = Date.UTC(2100, 0, 1) / 1000;
const FIRST_ID = 2 ** 40;
const NO_SITE = { name: null, database: null, baseUrl: null, namespaces: [] };
const CREDIT = {
  ...{ contributor: 'Editor', isAddress: false, userId: 1, minor: false, comment: 'more', model: null, format: null },
  hidden: { contributor: false, comment: false, text: false },
};

interface UpdateCost extends Cost {
  /** Of the files that it added to the index or replaced there. */
  writtenBytes: number;
  segments: number;
}

/** Any page is as likely as any other. */
function evenlyPicked(index: Index, seed: number): RevisionName[] {
  const random = new Random(seed);
  const { pages } = index.pages({ limit: index.stats().pages });
  return Array.from({ length: REVISIONS }, () => ({ page: random.pick(pages).title }));
}

/** Each edit adds a sentence to one of these versions. */
function incrementalDump(index: Index, edited: RevisionName[], number: number): string {
  const random = new Random(number);
  const pages = edited.map((name, i) => {
    const { pageId, title, namespace, text } = index.revision(name);
    const edit = number * REVISIONS + i;
    const longer = `${text ?? ''}\n${someWords(random, 12, 100_000)}.`;
    const revision = revisionXml({ ...CREDIT, id: FIRST_ID + edit, time: FIRST_TIME + edit, text: longer });
    return pageStart({ id: pageId, title, namespace, redirect: null }) + revision + PAGE_END;
  });
  return exportStart(NO_SITE) + pages.join('') + EXPORT_END;
}

function update({ folder }: VedicIndex, dump: string): UpdateCost {
  const before = fs.readdirSync(folder).filter((name) => name.endsWith('.vedic'));
  const { cost, stdout } = measure([...VEDIC, 'update', folder, dump, '--threads', String(THREADS), '--json']);
  const { added }: UpdateResult = JSON.parse(stdout);
  if (added !== REVISIONS) throw new BenchError(`${dump} added ${added} versions, not ${REVISIONS}.`);
  const written = fs.readdirSync(folder).filter((name) => !before.includes(name));
  const writtenBytes = written.reduce((sum, name) => sum + fs.statSync(path.join(folder, name)).size, 0);
  const { segments } = JSON.parse(fs.readFileSync(path.join(folder, 'manifest.json'), 'utf8'));
  return { ...cost, writtenBytes, segments: segments.length };
}

function summaries(costs: UpdateCost[]): Record<string, Required<UpdateCost>> {
  const by = (summarise: (values: number[]) => number): Required<UpdateCost> => {
    const of = (name: keyof UpdateCost): number => summarise(costs.map((cost) => cost[name] ?? NaN));
    return {
      ms: of('ms'),
      cpuMs: of('cpuMs'),
      peakBytes: of('peakBytes'),
      writtenBytes: of('writtenBytes'),
      segments: of('segments'),
    };
  };
  return {
    first: by(([first]) => first),
    median: by(median),
    mean: by((values) => values.reduce((sum, value) => sum + value) / values.length),
    most: by((values) => Math.max(...values)),
  };
}

async function measureUpdates(corpus: Corpus, folder: string, options: Options, report: Report): Promise<void> {
  const count = Math.ceil(positiveNumber('count', options.values.count ?? '100'));
  const size = positiveNumber('size', options.values.size ?? '1');
  const dump = cached(path.join(folder, `tenfold-${size}.xml`), (partial) =>
    step('generating', () => writeCopies(partial, corpus.plain, COPIES, size * fs.statSync(corpus.plain).size, 1)),
  );
  const [updated, fresh] = ['updated', 'fresh'].map((name) => new VedicIndex(path.join(folder, name)));
  const build = step('building', () => updated.build(dump));
  const fileOf = (number: number): string => path.join(folder, `increment-${number}.xml`);
  const increments = Array.from({ length: count }, (_, number) => fileOf(number));
  const evenIncrements = Array.from({ length: options.runs }, (_, number) => fileOf(count + number));
  await updated.read((index) =>
    [...increments, ...evenIncrements].forEach((file, number) => {
      // Picked by their share of the dump, long histories get the most edits, which is the dearest case.
      const edited = number < count ? sampleRevisionIds(dump, REVISIONS, number + 100) : evenlyPicked(index, number);
      fs.writeFileSync(file, incrementalDump(index, edited, number));
    }),
  );
  const costs = step(`${count} updates`, () => increments.map((file) => update(updated, file)));
  step('building all at once', () => fresh.build(dump, increments));

  const { asks } = conformanceWorkload(corpus.name) ?? (await fresh.read((index) => sampleWorkload(dump, index)));
  const schedule = scheduleFor(options.warmupMs);
  const samples = alternate(options.runs, {
    updated: () => step('queries, updated', () => updated.timeQueries(asks, schedule)),
    fresh: () => step('queries, fresh', () => fresh.timeQueries(asks, schedule)),
  });
  const latency = mediansByName(samples) as Record<'updated' | 'fresh', Latency>;
  const sizes = { updated: folderBytes(updated.folder), fresh: folderBytes(fresh.folder) };

  const evenCosts = step('updates of any pages', () => evenIncrements.map((file) => update(fresh, file)));

  const updates: Record<string, Required<UpdateCost>> = {
    ...summaries(costs),
    'of any pages': summaries(evenCosts).median,
  };
  const ratios: Ratio[] = [
    ...['first', 'median', 'mean', 'of any pages'].flatMap((name) => [
      { name: `Update, ${name}: share of a build's time`, value: updates[name].ms / build.ms, atMost: 0.1 },
      {
        name: `Update, ${name}: share of the index written`,
        value: updates[name].writtenBytes / build.bytes.total,
        atMost: 0.1,
      },
    ]),
    { name: "Size after all: times a fresh index's", value: sizes.updated / sizes.fresh, atMost: 1.2 },
    ...(['p50', 'p99'] as const).map((rank) => ({
      name: `Queries after all, ${rank}: times a fresh index's`,
      value: latency.updated[rank] / latency.fresh[rank],
      atMost: 1.5,
    })),
  ];
  const rows = Object.entries(updates).map(([name, { ms, cpuMs, writtenBytes, segments }]) => [
    `Update, ${name}`,
    ...[seconds(ms), seconds(cpuMs), bytes(writtenBytes), figure(segments)],
  ]);
  const result = {
    name: `${count} updates of ${REVISIONS} revisions, on ten times ${corpus.name}`,
    size,
    build,
    costs,
    evenCosts,
    sizes,
    latency,
  };
  const buildRow = ['Build', seconds(build.ms), seconds(build.cpuMs), bytes(build.bytes.total), figure(1)];
  report.add(result, [table(['', 'time', 'CPU', 'written', 'segments'], [buildRow, ...rows])], ratios);
}

export async function run(args: string[]): Promise<void> {
  const options = parseOptions(args, ['count', 'size', 'keep']);
  const corpus = new Corpus(options.files[0], options.scratch);
  const folder = path.join(corpus.folder, 'updates');
  const report = new Report('updates', options);
  try {
    await measureUpdates(corpus, folder, options, report);
  } finally {
    if (options.keep) console.error(`Kept ${folder}`);
    else remove(folder);
  }
  report.finish();
}
