import { USES, type Build, type Comparison, type Use } from './comparison.js';
import type { Ratio } from './report.js';
import { indexOnlyBytes, type ColdStart, type VedicBuild } from './vedic.js';
import { QUERY_CLASSES } from './workload.js';

/** What the project aims for on its reference corpora. Other dumps get the ratios without these goals. */
const GOALS: Record<string, Partial<Record<'whole' | 'indexOnly' | 'build' | 'threads' | 'bz2', number>>> = {
  anarchism: { whole: 150, indexOnly: 60, build: 8, bz2: 1.25 },
  peps: { whole: 14, indexOnly: 12, build: 3.5, threads: 1.4, bz2: 1.25 },
  webplatform: { whole: 6, indexOnly: 5, build: 2 },
  chwiki: { whole: 10, indexOnly: 9, build: 1.5 },
  'short-pages': { build: 2 },
  'short-sentences': { build: 2 },
};

export function coldStartRatio({ query, emptyNode }: ColdStart): Ratio {
  return { name: 'Cold query: ms more than `node -e 0`', value: query - emptyNode, atMost: 120 };
}

function* buildRatios({ name, builds, luceneWithText }: Comparison): Generator<Ratio> {
  const { vedic, release, lucene, fts5, oneThread, oneCore, fromBz2, from7z, lbzip2, sevenZip } = builds;
  if (!vedic) return;
  const goals = GOALS[name] ?? {};
  if (luceneWithText) {
    const value = luceneWithText.fast / vedic.size!;
    yield { name: 'Whole index: times smaller than Lucene with text', value, atLeast: goals.whole };
    yield { name: 'The same, with Lucene at its best compression', value: luceneWithText.smallest / vedic.size! };
  }
  if (release) {
    yield { name: 'Whole index: times smaller than the other release', value: release.size! / vedic.size!, atLeast: 1 };
    yield { name: 'Build: times faster than the other release', value: release.ms / vedic.ms, atLeast: 1 };
  }
  if (lucene) {
    const value = lucene.size! / indexOnlyBytes(vedic as VedicBuild);
    yield { name: 'Lexicon and indexes: times smaller than Lucene without text', value, atLeast: goals.indexOnly };
  }
  if (fts5) yield { name: 'Build: times faster than FTS5', value: fts5.ms / vedic.ms };
  if (lucene) {
    yield { name: 'Build: times faster than Lucene', value: lucene.ms / vedic.ms };
    if (fts5) {
      const value = Math.min(lucene.ms, fts5.ms) / vedic.ms;
      yield { name: 'Build: times faster than the faster peer', value, atLeast: goals.build };
    }
  }
  if (oneThread)
    yield { name: 'Two threads: times faster than one', value: oneThread.ms / vedic.ms, atLeast: goals.threads };
  if (oneCore) yield { name: 'Two threads: times faster than one on one core', value: oneCore.ms / vedic.ms };
  const extra = (packed: Build, floor: Build): number => (packed.ms - vedic.ms) / floor.ms;
  if (fromBz2 && lbzip2) {
    yield {
      name: 'From .bz2: extra time, as a multiple of `lbzip2`',
      value: extra(fromBz2, lbzip2),
      atMost: goals.bz2,
    };
  }
  if (from7z && sevenZip) {
    yield { name: 'From .7z: extra time, as a multiple of `7z t`', value: extra(from7z, sevenZip), atMost: 1.25 };
  }
}

function* latencyRatios({ queries, cold, uses }: Comparison): Generator<Ratio> {
  for (const kind of QUERY_CLASSES) {
    const [ours, theirs] = [queries?.vedic[kind], queries?.lucene?.[kind]];
    if (!ours || !theirs) continue;
    for (const rank of ['p50', 'p99'] as const) {
      yield { name: `${kind}, ${rank}: ms more than Lucene`, value: ours[rank] - theirs[rank], atMost: 0.1 };
    }
  }
  if (cold) yield coldStartRatio(cold.vedic!);
  if (!uses) return;
  const { vedic: ours = {}, release: theirs } = uses;
  yield { name: 'All queries, default rerank: p99 in ms', value: ours.reranked!.p99, atMost: 10 };
  yield { name: 'Blame in the source: median in ms', value: ours.blame!.p50, atMost: 50 };
  yield { name: 'Show: worst in ms', value: ours.show!.worst, atMost: 10 };
  for (const use of Object.keys(theirs ?? {}) as Use[])
    yield { name: `${USES[use]}: times faster than the other release`, value: theirs![use]!.p50 / ours[use]!.p50 };
}

export function comparisonRatios(comparison: Comparison): Ratio[] {
  return [...buildRatios(comparison), ...latencyRatios(comparison)];
}
