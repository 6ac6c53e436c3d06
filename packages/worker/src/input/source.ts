import { copyShared, NO_BYTES } from '@vedic/common';

/** A place where bytes were lost. More may follow it. */
export class Gap {
  /** `mayTrail` marks padding or garbage, which loses nothing if it comes after a whole dump. */
  constructor(
    readonly reason: string,
    readonly mayTrail = false,
  ) {}
}

export type Chunks = AsyncIterable<Buffer | Gap> | Iterable<Buffer | Gap>;

export interface ByteSource {
  /** Returns how many bytes came, 0 at the end, or the gap that comes next. */
  read(target: Buffer, at: number, size: number): Promise<number | Gap>;
  close(): Promise<void>;
}

/** A source over chunks, each of which need only stay valid until the next is asked for. */
export class ChunkSource implements ByteSource {
  private readonly iterator: AsyncIterator<Buffer | Gap> | Iterator<Buffer | Gap>;
  private chunk = NO_BYTES;
  private at = 0;

  constructor(
    chunks: Chunks,
    private readonly beneath?: ByteSource,
  ) {
    this.iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  async read(target: Buffer, at: number, size: number): Promise<number | Gap> {
    while (this.at === this.chunk.length) {
      const next = await this.iterator.next();
      if (next.done) return 0;
      if (next.value instanceof Gap) return next.value;
      this.chunk = next.value;
      this.at = 0;
    }
    const copied = copyShared(this.chunk, this.at, target, at, size);
    this.at += copied;
    return copied;
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
    await this.beneath?.close();
  }
}

export async function* chunksOf(source: ByteSource, size: number): AsyncGenerator<Buffer | Gap> {
  const buffer = Buffer.allocUnsafe(size);
  for (let got; (got = await source.read(buffer, 0, size)) !== 0;)
    yield got instanceof Gap ? got : buffer.subarray(0, got);
}

export interface Peeked {
  head: Buffer;
  /** The gap that cut the head short, if one did. */
  gap: Gap | null;
  /** The whole source again, head included. */
  source: ByteSource;
}

export async function peek(source: ByteSource, size: number): Promise<Peeked> {
  const buffer = Buffer.allocUnsafe(size);
  let length = 0;
  let got: number | Gap = 0;
  while (length < size && (got = await source.read(buffer, length, size - length)) !== 0 && !(got instanceof Gap))
    length += got;
  const head = buffer.subarray(0, length);
  const gap = got instanceof Gap ? got : null;
  const replay = new ChunkSource(gap ? [head, gap] : [head]);
  const read: ByteSource['read'] = async (...range) => (await replay.read(...range)) || source.read(...range);
  return { head, gap, source: { read, close: () => source.close() } };
}
