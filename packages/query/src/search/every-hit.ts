// Puts every hit of a search in order in bounded memory, by merging sorted batches. All but the first wait in a file.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { explainSystemError, mergeSorted, readFully } from '@vedic/common';
import { HitView } from '../kernel.generated.js';
import type { Segment } from '../reader/segment.js';
import { byRank, type Candidate } from './candidate.js';
import { collectBatches, unpackHits, type Selection } from './collect.js';
import type { Matcher } from './matcher.js';

/** 32 MiB of hits. */
export const BATCH_HITS = 1 << 20;
const READ_BYTES = 1024 * HitView.BYTES;

/** Closes the file of a stream that was given up without a word. */
const abandoned = new FinalizationRegistry<number>((descriptor) => fs.closeSync(descriptor));

/** A temporary file without a name, which therefore goes when it is closed, however the process ends. */
class Spill {
  private readonly descriptor: number;
  private size = 0;

  constructor() {
    const name = path.join(os.tmpdir(), `vedic-hits-${crypto.randomUUID()}`);
    this.descriptor = fs.openSync(name, 'wx+', 0o600);
    fs.unlinkSync(name);
    abandoned.register(this, this.descriptor, this);
  }

  /** Stores the bytes, and returns them a piece at a time. */
  keep(bytes: Buffer): Iterable<Buffer> {
    fs.writeFileSync(this.descriptor, bytes);
    return this.read(this.size, (this.size += bytes.length));
  }

  close(): void {
    abandoned.unregister(this);
    fs.closeSync(this.descriptor);
  }

  private *read(start: number, end: number): Generator<Buffer> {
    for (let at = start; at < end; at += READ_BYTES) {
      const piece = Buffer.allocUnsafe(Math.min(READ_BYTES, end - at));
      readFully(this.descriptor, piece, 0, piece.length, at);
      yield piece;
    }
  }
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
  let spill: Spill | undefined;
  const keep = (bytes: Buffer): Iterable<Buffer> => {
    try {
      return (room -= bytes.length) >= 0 ? piecesOf(bytes) : (spill ??= new Spill()).keep(bytes);
    } catch (error) {
      throw explainSystemError(error, os.tmpdir());
    }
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
