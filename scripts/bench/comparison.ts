// What a comparison with the peers is given, and what it finds.
import type { Corpus } from './corpus.js';
import type { Latency, LatencyByClass } from './latency.js';
import type { LuceneIndex } from './lucene.js';
import type { Cost } from './processes.js';
import { THREADS, type ColdStart, type VedicBuild, type VedicIndex } from './vedic.js';
import type { Ask, Workload } from './workload.js';

export const BUILDERS = {
  vedic: 'vedic',
  release: 'vedic, the other release',
  lucene: 'Lucene, no text',
  fts5: 'SQLite FTS5, no text',
  oneThread: 'vedic, one thread',
  oneCore: 'vedic, one thread on one core',
  fromBz2: 'vedic from .bz2',
  from7z: 'vedic from .7z',
  read: 'floor: reading the file',
  lbzip2: `floor: lbzip2 -n${THREADS} -d`,
  sevenZip: 'floor: 7z t',
};

export type Builder = keyof typeof BUILDERS;

/** Floors have only a cost. */
export type Build = Cost & Partial<VedicBuild> & { size?: number };

export interface Contest {
  corpus: Corpus;
  vedic: VedicIndex;
  /** The same dump, indexed by another release of vedic. */
  release: VedicIndex | undefined;
  lucene: LuceneIndex | undefined;
  fts5: boolean;
  parts: Set<string>;
  runs: number;
}

/** Whether an engine found the right pages. Speed means nothing otherwise. */
export interface Agreement {
  checked: number;
  differing: Ask[];
}

export interface QueryResults {
  source: Workload['source'];
  vedic: LatencyByClass;
  lucene?: LatencyByClass;
  agreement: { vedic?: Agreement; lucene?: Agreement };
}

/** Ways of using vedic that no peer is asked about. */
export const USES = {
  reranked: 'All queries, default rerank',
  snippets: 'The same with snippets',
  firstPass: 'With snippets, each asked for the first time',
  count: 'A common word: count',
  oldest: 'A common word: oldest first',
  namespace: 'A common word: a namespace without it',
  trend: 'A common word: trend',
  blame: 'Blame in the source',
  show: "Any version's text",
};

export type Use = keyof typeof USES;
export type UseResults = Partial<Record<Use, Latency>>;

/** Medians over the runs, for the parts that were chosen. */
export interface Comparison {
  name: string;
  dumpBytes: number;
  builds: Partial<Record<Builder, Build>>;
  /** Each run's time, to judge the noise by. */
  buildRunsMs: Partial<Record<Builder, number[]>>;
  /** Bytes of Lucene's index when it stores the text, by its default compression and by its best. */
  luceneWithText?: { fast: number; smallest: number };
  queries?: QueryResults;
  uses?: Partial<Record<'vedic' | 'release', UseResults>>;
  cold?: Partial<Record<'vedic' | 'release', ColdStart>>;
}
