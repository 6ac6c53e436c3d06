import { ByteWriter, FIRST_SYNTHETIC_ID, PieceList, readFrame, type IndexTask, type PagePiece } from '@vedic/common';

export interface SpooledPiece extends PagePiece {
  /** Index in the task's spools, which are in input order. */
  spool: number;
}

export type ShardShares = Pick<IndexTask, 'folder' | 'spools' | 'firstKey' | 'lastKey'>;

/** Pages that come one after another, each in one piece, and all in one frame. */
export interface Streak {
  first: SpooledPiece;
  entries: Buffer;
}

function inInputOrder(a: SpooledPiece, b: SpooledPiece): number {
  return a.spool - b.spool || a.frame - b.frame || a.at - b.at;
}

/** Only pages without ids can share a key, if their titles' hashes collide. */
function byTitle(places: SpooledPiece[]): SpooledPiece[][] {
  const titles = [...new Set(places.map(({ title }) => title))].sort();
  return titles.map((title) => places.filter((place) => place.title === title));
}

/** The pages of a shard, by key. */
export class PageList {
  private readonly pieces = new PieceList();
  /** By piece. */
  private readonly spools: number[] = [];
  private readonly order: number[];
  private readonly entries = new ByteWriter();
  /** In `order`. */
  private next = 0;

  constructor({ folder, spools, firstKey, lastKey }: ShardShares) {
    spools.forEach(({ file, groups, pieces }, spool) => {
      for (const piece of pieces) if (piece.key >= firstKey && piece.key <= lastKey) this.pieces.add(piece);
      for (const group of groups) this.pieces.addEntries(readFrame(folder, file, group), firstKey, lastKey);
      while (this.spools.length < this.pieces.length) this.spools.push(spool);
    });
    this.order = this.pieces.order();
  }

  get done(): boolean {
    return this.next === this.order.length;
  }

  /** The pages of the next key, nearly always one, each as its pieces in input order. */
  take(): SpooledPiece[][] {
    const places = [this.read(this.next++)];
    while (!this.isFirstOfKey(this.next)) places.push(this.read(this.next++));
    if (places.length === 1) return [places];
    places.sort(inInputOrder);
    return places[0].key < FIRST_SYNTHETIC_ID ? [places] : byTitle(places);
  }

  /** The streak that starts with the next page, if that has one piece. Valid until another is asked for. */
  peekStreak(): Streak | null {
    const { order, spools, pieces, entries, next } = this;
    const [spool, frame] = [spools[order[next]], pieces.frames[order[next]]];
    const isAlike = (piece: number): boolean => spools[piece] === spool && pieces.frames[piece] === frame;
    let end = next;
    while (end < order.length && isAlike(order[end]) && this.isFirstOfKey(end + 1)) end++;
    if (end === next) return null;
    entries.length = 0;
    pieces.write(order.slice(next, end), entries);
    return { first: this.read(next), entries: entries.written() };
  }

  /** Passes over so many pages of the streak. */
  skip(pages: number): void {
    this.next += pages;
  }

  /** True past the end, too. */
  private isFirstOfKey(place: number): boolean {
    const { order } = this;
    return place === order.length || this.pieces.keys[order[place]] !== this.pieces.keys[order[place - 1]];
  }

  private read(place: number): SpooledPiece {
    const { key, title, namespace, redirect, frame, at, weight } = this.pieces.read(this.order[place]);
    return { key, title, namespace, redirect, frame, at, weight, spool: this.spools[this.order[place]] };
  }
}
