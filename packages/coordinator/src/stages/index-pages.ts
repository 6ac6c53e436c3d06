import {
  END,
  firstPassing,
  noCounts,
  VedicError,
  type Counts,
  type IndexTask,
  type Shard,
  type SpoolShare,
} from '@vedic/common';
import { clamp } from '../settings.js';
import type { Extracted } from './extract.js';
import { MIB, sum, type Job } from './job.js';
import type { AcceptedSpool } from './spool-chain.js';

const SHARDS = 16;
/** Kernels number a segment's versions in 31 bits, and its runs below END. */
const MAX_VERSIONS = 2 ** 31 - 2;

interface ShardPlan {
  lastKey: number;
  weight: number;
  spools: SpoolShare[];
  origins: Set<string>;
}

export interface Indexed {
  shards: Shard[];
  counts: Counts;
  /** The weight of postings that each of the shards' samples stands for. */
  sampleBytes: number;
}

/** Cuts the page keys into ranges of about equal weight. A page is never cut. */
function cutKeys(marks: { key: number; weight: number }[], shardWeight: number): ShardPlan[] {
  const plans: ShardPlan[] = [];
  for (const { key, weight } of marks.sort((a, b) => a.key - b.key)) {
    let last = plans.at(-1);
    if (!last || (last.weight >= shardWeight && key > last.lastKey))
      plans.push((last = { lastKey: key, weight: 0, spools: [], origins: new Set() }));
    last.lastKey = key;
    last.weight += weight;
  }
  return plans;
}

function shareOut(spools: AcceptedSpool[], plans: ShardPlan[]): void {
  const shardOf = (key: number): number => firstPassing(0, plans.length, (shard) => plans[shard].lastKey >= key);
  for (const { output, groups, pieces, origin } of spools) {
    const shareIn = (shard: number): SpoolShare => {
      const { spools: shares, origins } = plans[shard];
      if (shares.at(-1)?.file !== output.file) shares.push({ file: output.file, groups: [], pieces: [] });
      origins.add(origin);
      return shares.at(-1)!;
    };
    for (const piece of pieces) shareIn(shardOf(piece.key)).pieces.push(piece);
    for (const { frame, firstKey, quantiles } of groups) {
      for (let shard = shardOf(firstKey), last = shardOf(quantiles.at(-1)!); shard <= last; shard++)
        shareIn(shard).groups.push(frame);
    }
  }
}

function addUp(shards: Shard[]): Counts {
  const total = noCounts();
  for (const { counts } of shards) {
    const { firstTime, lastTime, ...sums } = counts;
    for (const name of Object.keys(sums) as (keyof typeof sums)[]) total[name] += sums[name];
    if (firstTime !== null) total.firstTime = Math.min(firstTime, total.firstTime ?? Infinity);
    if (lastTime !== null) total.lastTime = Math.max(lastTime, total.lastTime ?? -Infinity);
  }
  return total;
}

export function checkLimits({ runs, versions }: Counts): void {
  if (runs < END && versions <= MAX_VERSIONS) return;
  throw new VedicError(
    'BAD_INPUT',
    `These dumps have ${versions} versions in ${runs} runs, and one segment holds at most ${MAX_VERSIONS} in ${END - 1}. ` +
      'Build an index for each part of the wiki with --namespace, or keep fewer versions with --max-versions.',
  );
}

export async function indexPages(
  { scheduler, settings, progress }: Job,
  { spools, site }: Extracted,
): Promise<Indexed> {
  progress.enter('index');
  const marks = spools.flatMap(({ groups, pieces }) => [
    ...pieces,
    ...groups.flatMap(({ quantiles, weight }) => quantiles.map((key) => ({ key, weight: weight / quantiles.length }))),
  ]);
  const totalWeight = sum(marks.map(({ weight }) => weight));
  const plans = cutKeys(marks, settings.tuning.shardWeight ?? clamp(totalWeight / SHARDS, MIB, 48 * MIB));
  shareOut(spools, plans);
  const sampleBytes = clamp((settings.tuning.rangeWeight ?? totalWeight / 256) / 4, 16, 8 * MIB);

  const shards: Shard[] = [];
  const run = async ([number, { lastKey, weight, spools: shares, origins }]: [number, ShardPlan]): Promise<void> => {
    const task: IndexTask = {
      kind: 'index',
      id: `index-${number}`,
      folder: scheduler.folder,
      firstKey: number === 0 ? 0 : plans[number - 1].lastKey + 1,
      lastKey,
      spools: shares,
      site,
      options: settings.options,
      blockBytes: settings.budget.blockBytes,
      sampleBytes,
      runVersions: settings.tuning.runVersions,
    };
    shards[number] = await scheduler.run(task, {
      weight: Math.round(weight),
      origin: [...origins].slice(0, 3).join(', '),
    });
  };
  // The heaviest first, so that no thread is left with one at the end.
  await Promise.all([...plans.entries()].sort(([, a], [, b]) => b.weight - a.weight).map(run));
  const counts = addUp(shards);
  checkLimits(counts);
  return { shards, counts, sampleBytes };
}
