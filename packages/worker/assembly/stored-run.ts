// The texts of a run of an index, for an update that reads them all. An export has a reader of its own, in
// ../../segment/src/run-texts.ts, since that package cannot call this kernel.
import { ByteList, IntList, Ints } from '../../common/assembly/lists';
import { escapeXml } from './text/escaper';

@unmanaged
export class StoredRun {
  // The host fills these: the fragments end to end, and as 32-bit integers where each starts, and the lists of the weave.
  text: ByteList = new ByteList();
  starts: ByteList = new ByteList();
  fragmentOf: ByteList = new ByteList();
  presence: ByteList = new ByteList();
  /** In a set of states. */
  words: i32 = 0;
  private escaped: ByteList = new ByteList();
  private escapedStarts: IntList = new IntList();

  get fragments(): i32 {
    return (this.starts.length >> 2) - 1;
  }

  /** A fragment ends where the next one starts. */
  fragmentAt(fragment: i32): usize {
    return this.text.data + changetype<Ints>(this.starts.data)[fragment];
  }

  /** Must come before `writeState`. */
  escape(): void {
    this.escaped.length = this.escapedStarts.length = 0;
    this.escaped.reserve(this.text.length);
    this.escapedStarts.push(0);
    for (let fragment = 0; fragment < this.fragments; fragment++) {
      escapeXml(this.fragmentAt(fragment), this.fragmentAt(fragment + 1), this.escaped);
      this.escapedStarts.push(this.escaped.length);
    }
  }

  /** Fills `out` with the text of a state, as a dump would spell it. */
  writeState(state: i32, out: ByteList): void {
    const fragmentOf = changetype<Ints>(this.fragmentOf.data);
    const presence = changetype<Ints>(this.presence.data).from(state >> 5);
    const starts = this.escapedStarts.items;
    out.length = 0;
    for (let slot = 0, slots = this.fragmentOf.length >> 2, words = this.words; slot < slots; slot++) {
      if (((presence[slot * words] >> state) & 1) === 0) continue;
      const start = starts[fragmentOf[slot]];
      out.raw(this.escaped.data + start, starts[fragmentOf[slot] + 1] - start);
    }
  }
}

export function newStoredRun(): StoredRun {
  return new StoredRun();
}

export function escapeStoredRun(run: StoredRun): void {
  run.escape();
}
