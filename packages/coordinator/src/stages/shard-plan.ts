// Cuts spooled pages into ranges of keys, one for each task that reads spools.
import { firstPassing, type SpoolShare } from '@vedic/common';
import type { AcceptedSpool } from './spool-chain.js';

/** So much work, at a page key. */
export interface Mark {
  key: number;
  weight: number;
}

export interface ShardPlan {
  /** Both ends are included. */
  firstKey: number;
  lastKey: number;
  weight: number;
  spools: SpoolShare[];
  /** A few of the dumps that its pages come from, for an error message. */
  origins: string[];
  /** Of the spools that it reads. */
  largestRevision: number;
}

const NAMED_ORIGINS = 3;

export function weightOf(spools: AcceptedSpool[]): number {
  let total = 0;
  for (const { groups, pieces } of spools)
    for (const parts of [groups, pieces]) for (const { weight } of parts) total += weight;
  return total;
}

/** The work at each key, in key order. In typed arrays, since a large build has a million marks. */
function weighKeys(spools: AcceptedSpool[], others: Mark[]): { keys: Float64Array; weights: Float64Array } {
  const forEachMark = (visit: (key: number, weight: number) => void): void => {
    for (const { groups, pieces } of [...spools, { groups: [], pieces: others }]) {
      for (const { key, weight } of pieces) visit(key, weight);
      for (const { quantiles, weight } of groups) for (const key of quantiles) visit(key, weight / quantiles.length);
    }
  };
  let [count, filled] = [0, 0];
  forEachMark(() => count++);
  const [keys, weights] = [new Float64Array(count), new Float64Array(count)];
  forEachMark((key) => (keys[filled++] = key));
  keys.sort();
  let place = 0;
  forEachMark((key, weight) => {
    // Dumps list their pages in order, so most marks come right after the last.
    if (keys[place] < key) place++;
    if (keys[place] !== key) place = firstPassing(0, keys.length, (other) => keys[other] >= key);
    weights[place] += weight;
  });
  return { keys, weights };
}

/** Ranges of about equal weight. A page is never cut. */
function cutKeys({ keys, weights }: ReturnType<typeof weighKeys>, shardWeight: number): ShardPlan[] {
  const plans: ShardPlan[] = [];
  keys.forEach((key, place) => {
    let last = plans.at(-1);
    if (!last || (last.weight >= shardWeight && key > last.lastKey)) {
      const firstKey = last ? last.lastKey + 1 : 0;
      plans.push((last = { firstKey, lastKey: key, weight: 0, spools: [], origins: [], largestRevision: 0 }));
    }
    last.lastKey = key;
    last.weight += weights[place];
  });
  return plans;
}

function shareOut(spools: AcceptedSpool[], plans: ShardPlan[]): void {
  const shardOf = (key: number): number => firstPassing(0, plans.length, (shard) => plans[shard].lastKey >= key);
  for (const { output, groups, pieces, origin, largestRevision } of spools) {
    const shareIn = (shard: number): SpoolShare => {
      const { spools: shares, origins } = plans[shard];
      if (shares.at(-1)?.file !== output.file) shares.push({ file: output.file, groups: [], pieces: [] });
      if (origins.length < NAMED_ORIGINS && !origins.includes(origin)) origins.push(origin);
      plans[shard].largestRevision = Math.max(plans[shard].largestRevision, largestRevision);
      return shares.at(-1)!;
    };
    for (const piece of pieces) shareIn(shardOf(piece.key)).pieces.push(piece);
    for (const { frame, firstKey, quantiles } of groups) {
      for (let shard = shardOf(firstKey), last = shardOf(quantiles.at(-1)!); shard <= last; shard++)
        shareIn(shard).groups.push(frame);
    }
  }
}

/** `others` is work at keys that the spools may lack. */
export function planShards(spools: AcceptedSpool[], shardWeight: number, others: Mark[] = []): ShardPlan[] {
  const plans = cutKeys(weighKeys(spools, others), shardWeight);
  shareOut(spools, plans);
  return plans;
}
