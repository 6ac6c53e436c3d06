// Puts every hit of a search in order in bounded memory, by merging sorted batches. All but the first wait in a file.
import { mergeSorted } from '@vedic/common';
import { HitView, type Segment } from '@vedic/segment';
import { byRank, type Candidate } from './candidate.js';
import { collectBatches, unpackHits, type Selection } from './collect.js';
import type { Matcher } from './matcher.js';
import { UnnamedFile } from './unnamed-file.js';

/** 32 MiB of hits. */
export const BATCH_HITS = 1 << 20;
const READ_BYTES = 1024 * HitView.BYTES;

function* piecesInFile(file: UnnamedFile, start: number, end: number): Generator<Buffer> {
  for (let at = start; at < end; at += READ_BYTES) yield file.read(at, Math.min(end, at + READ_BYTES));
}

function* piecesOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += READ_BYTES) yield bytes.subarray(at, at + READ_BYTES);
}

function* hitsOf(segment: Segment, pieces: Iterable<Buffer>): Generator<Candidate> {
  for (const piece of pieces) yield* unpackHits(segment, piece);
}

export function* everyHit(matchers: readonly Matcher[], selection: Selection, batchHits: number): Generator<Candidate> {
  const batches: Iterable<Candidate>[] = [];
  let room = batchHits * HitView.BYTES;
  let spill: UnnamedFile | undefined;
  const keep = (bytes: Buffer): Iterable<Buffer> => {
    if ((room -= bytes.length) >= 0) return piecesOf(bytes);
    (spill ??= new UnnamedFile()).append(bytes);
    return piecesInFile(spill, spill.size - bytes.length, spill.size);
  };
  try {
    for (const matcher of matchers) {
      for (const bytes of collectBatches(matcher, selection, batchHits))
        batches.push(hitsOf(matcher.segment, keep(bytes)));
    }
    yield* mergeSorted(batches, byRank);
  } finally {
    spill?.close();
  }
}
