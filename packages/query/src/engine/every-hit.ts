// Puts every hit of a search in order, in bounded memory.
import { HitView, type Segment } from '@vedic/segment';
import { byRank, type Candidate } from './candidate.js';
import { collectBatches, unpackHits, type Selection } from './collect.js';
import type { Matcher } from './matcher.js';
import { mergeOnDisk, type SortedBatch, type SortPlan } from './sort-on-disk.js';

/** 32 MiB of hits. */
export const BATCH_HITS = 1 << 20;
const UNPACKED_BYTES = 1024 * HitView.BYTES;
/** In a file, a hit is its segment's number and then five numbers of its own. */
const COLUMNS = 6;

function* hitsOf(segment: Segment, bytes: Buffer): Generator<Candidate> {
  for (let at = 0; at < bytes.length; at += UNPACKED_BYTES)
    yield* unpackHits(segment, bytes.subarray(at, at + UNPACKED_BYTES));
}

function asRows(segments: Segment[]): Pick<SortPlan<Candidate>, 'encode' | 'decode'> {
  return {
    encode(hits) {
      const rows = new Float64Array(COLUMNS * hits.length);
      for (const [i, { segment, run, version, bm25, firstMatch, rank }] of hits.entries())
        rows.set([segments.indexOf(segment), run, version, bm25, firstMatch, rank], COLUMNS * i);
      return Buffer.from(rows.buffer);
    },
    decode(block) {
      const rows = new Float64Array(new Uint8Array(block).buffer);
      return Array.from({ length: rows.length / COLUMNS }, (_, i) => {
        const [number, run, version, bm25, firstMatch, rank] = rows.subarray(COLUMNS * i);
        return { segment: segments[number], run, version, bm25, score: bm25, firstMatch, rank };
      });
    },
  };
}

export function everyHit(matchers: readonly Matcher[], selection: Selection, batchHits: number): Generator<Candidate> {
  function* batches(): Generator<SortedBatch<Candidate>> {
    for (const matcher of matchers) {
      for (const hits of collectBatches(matcher, selection, batchHits))
        yield { records: hitsOf(matcher.segment, hits), bytes: hits.length };
    }
  }
  const sizes = { bytesOf: () => HitView.BYTES, batchBytes: batchHits * HitView.BYTES };
  return mergeOnDisk(batches(), { compare: byRank, ...sizes, ...asRows(matchers.map(({ segment }) => segment)) });
}
