import { builderName, USES, type Build, type Comparison, type Use } from './comparison.js';
import type { Form } from './corpus.js';
import type { Ratio } from './report.js';
import { indexOnlyBytes, type ColdStart, type VedicBuild } from './vedic.js';
import { QUERY_CLASSES } from './workload.js';

/** What the project aims for on its reference corpora. Other dumps get the ratios without these goals. */
const GOALS: Record<string, Partial<Record<'whole' | 'indexOnly' | 'build' | 'threads' | 'lbzip2', number>>> = {
  anarchism: { whole: 150, indexOnly: 60, build: 8, lbzip2: 1.1 },
  peps: { whole: 14, indexOnly: 12, build: 3.5, threads: 1.4, lbzip2: 1.1 },
  webplatform: { whole: 6, indexOnly: 5, build: 2 },
  chwiki: { whole: 10, indexOnly: 9, build: 1.5 },
  'short-pages': { build: 2 },
  'short-sentences': { build: 1.5 },
};

export function coldStartRatio({ query, emptyNode }: ColdStart): Ratio {
  return { name: 'Cold query: ms more than `node -e 0`', value: query - emptyNode, atMost: 120 };
}

function* sizeRatios({ name, builds, luceneWithText }: Comparison): Generator<Ratio> {
  const { vedic, Lucene } = builds;
  if (!vedic) return;
  const goals = GOALS[name] ?? {};
  if (luceneWithText) {
    const value = luceneWithText.fast / vedic.size!;
    yield { name: 'Whole index: times smaller than Lucene with text', value, atLeast: goals.whole };
    yield { name: 'The same, with Lucene at its best compression', value: luceneWithText.smallest / vedic.size! };
  }
  for (const release of releasesIn(builds))
    yield {
      name: `Whole index: times smaller than ${release}`,
      value: builds[release]!.size! / vedic.size!,
      atLeast: 1,
    };
  if (Lucene) {
    const value = Lucene.size! / indexOnlyBytes(vedic as VedicBuild);
    yield { name: 'Lexicon and indexes: times smaller than Lucene without text', value, atLeast: goals.indexOnly };
  }
}

function releasesIn(builds: Comparison['builds']): string[] {
  return Object.keys(builds).filter((name) => name.startsWith('release ') && !name.includes(', from '));
}

function* buildRatios({ name, builds }: Comparison, form: Form): Generator<Ratio> {
  const goals = GOALS[name] ?? {};
  const of = (builder: string): Build | undefined => builds[builderName(builder, form)];
  function* against(other: string, atLeast?: number, ours = 'vedic'): Generator<Ratio> {
    const [own, theirs] = [of(ours), of(other)];
    if (own && theirs)
      yield { name: `${builderName(ours, form)}: times faster than ${other}`, value: theirs.ms / own.ms, atLeast };
  }
  for (const release of releasesIn(builds)) yield* against(release, 1);
  for (const peer of ['Lucene', 'FTS5']) yield* against(peer, form === 'plain' ? goals.build : undefined);
  yield* against('one thread', goals.threads);
  yield* against('one core');
  yield* against('unpacking alone', form === 'bz2' ? goals.lbzip2 : undefined);
  yield* against('lbzip2 on one thread', 4, 'our decoder on one thread');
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
  const ofBuilds = (['bz2', '7z', 'plain'] as const).flatMap((form) => [...buildRatios(comparison, form)]);
  return [...sizeRatios(comparison), ...ofBuilds, ...latencyRatios(comparison)];
}
