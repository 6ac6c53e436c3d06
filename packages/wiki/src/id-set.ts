const CHUNK_IDS = 1024;

/** A set of revision ids, as a sparse bit set. It lists them in rising order. */
export class IdSet {
  size = 0;
  private readonly chunks = new Map<number, Uint8Array>();

  has(id: number): boolean {
    const at = id % CHUNK_IDS;
    return ((this.chunks.get(id - at)?.[at >> 3] ?? 0) & (1 << (at & 7))) !== 0;
  }

  add(id: number): void {
    if (this.has(id)) return;
    const at = id % CHUNK_IDS;
    if (!this.chunks.has(id - at)) this.chunks.set(id - at, new Uint8Array(CHUNK_IDS / 8));
    this.chunks.get(id - at)![at >> 3] |= 1 << (at & 7);
    this.size++;
  }

  *[Symbol.iterator](): Generator<number> {
    for (const first of Float64Array.from(this.chunks.keys()).sort())
      for (let id = first; id < first + CHUNK_IDS; id++) if (this.has(id)) yield id;
  }
}
