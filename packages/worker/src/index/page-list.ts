import {
  ByteReader,
  ByteWriter,
  FIRST_SYNTHETIC_ID,
  readFrame,
  readPagePiece,
  skipPagePiece,
  writePagePiece,
  type IndexTask,
  type PagePiece,
} from '@vedic/common';

export interface SpooledPiece extends PagePiece {
  /** Index in the task's spools, which are in input order. */
  spool: number;
}

export type ShardShares = Pick<IndexTask, 'folder' | 'spools' | 'firstKey' | 'lastKey'>;

function inInputOrder(a: SpooledPiece, b: SpooledPiece): number {
  return a.spool - b.spool || a.frame - b.frame || a.at - b.at;
}

/** Only pages without ids can share a key, if their titles' hashes collide. */
function byTitle(places: SpooledPiece[]): SpooledPiece[][] {
  const titles = [...new Set(places.map(({ title }) => title))].sort();
  return titles.map((title) => places.filter((place) => place.title === title));
}

/** The pieces of a shard. They stay in bytes until their page's turn, since many live objects slow every collection of garbage. */
class PieceList {
  private readonly entries = new ByteWriter();
  /** By piece. */
  private readonly starts: number[] = [];
  private readonly keys: number[] = [];
  private readonly spools: number[] = [];

  constructor(private readonly shares: ShardShares) {
    shares.spools.forEach(({ file, groups, pieces }, spool) => {
      const unlisted = new ByteWriter();
      for (const piece of pieces) writePagePiece(unlisted, piece);
      this.addGroup(unlisted.written(), spool);
      for (const group of groups) this.addGroup(readFrame(shares.folder, file, group), spool);
    });
  }

  *pages(): Generator<SpooledPiece[]> {
    const { keys } = this;
    const order = keys.map((_, piece) => piece).sort((a, b) => keys[a] - keys[b]);
    const input = new ByteReader(this.entries.written());
    for (let next = 0; next < order.length;) {
      const key = keys[order[next]];
      const places = [this.read(input, order[next++])];
      while (next < order.length && keys[order[next]] === key) places.push(this.read(input, order[next++]));
      if (places.length === 1) yield places;
      else if (key < FIRST_SYNTHETIC_ID) yield places.sort(inInputOrder);
      else yield* byTitle(places.sort(inInputOrder));
    }
  }

  private addGroup(group: Buffer, spool: number): void {
    const { firstKey, lastKey } = this.shares;
    for (const input = new ByteReader(group); !input.done;) {
      const start = input.at;
      const key = skipPagePiece(input);
      if (key < firstKey || key > lastKey) continue;
      this.starts.push(this.entries.length);
      this.keys.push(key);
      this.spools.push(spool);
      this.entries.raw(group, start, input.at);
    }
  }

  private read(input: ByteReader, piece: number): SpooledPiece {
    input.at = this.starts[piece];
    const { key, title, namespace, redirect, frame, at, weight } = readPagePiece(input);
    return { key, title, namespace, redirect, frame, at, weight, spool: this.spools[piece] };
  }
}

/** The pieces of one page after another, by key, and each page's in input order. */
export function listPages(shares: ShardShares): Generator<SpooledPiece[]> {
  return new PieceList(shares).pages();
}
