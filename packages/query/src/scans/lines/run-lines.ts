import type { Weave } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import type { StateSet } from '../../engine/plan.js';

const NEWLINE = 0x0a;
/** Each edit near the start of a very long line makes a long branch of the trie, so a large one is started afresh. */
const MAX_NODES = 200_000;

/** Some fragments in a row, as a node of a trie: the states of a run share the objects of the lines that they share. */
export class Line<Note = unknown> {
  /** The lines that have one more fragment: the one that was last asked for, which is mostly asked for next, and the rest. */
  latest: Line<Note> | undefined;
  longer: Map<number, Line<Note>> | undefined;
  /** What has been found out about it. */
  note: Note | undefined;

  constructor(
    readonly id: number,
    /** The line less its last fragment. */
    readonly start: Line<Note> | undefined,
    readonly fragment: number,
    /** The union of its fragments' flags. */
    readonly flags: number,
  ) {}
}

/** A line, whole or begun, and which of 32 states have it. */
interface Shared<Note> {
  line: Line<Note>;
  states: number;
}

/** Cuts the states of a run after each fragment that ends a line. A line end inside a fragment is passed over. */
export class RunLines<Note> {
  private readonly weave: Weave;
  private readonly bytes: Buffer;
  private readonly starts: Int32Array;
  /** By fragment. */
  private readonly lineStarts: (Line<Note> | undefined)[];
  private readonly texts: (string | undefined)[];
  private nodes = 0;

  constructor(
    segment: Segment,
    run: number,
    /** By fragment. */
    private readonly flags: Int32Array,
  ) {
    const weave = (this.weave = segment.texts.weave(run));
    const { record, textStart, starts } = segment.texts.runText(run, weave);
    this.bytes = record.read(textStart, textStart + starts[weave.fragments]);
    this.starts = starts;
    this.lineStarts = new Array<undefined>(weave.fragments).fill(undefined);
    this.texts = new Array<undefined>(weave.fragments).fill(undefined);
  }

  /** Of all the run's distinct text. */
  get size(): number {
    return this.bytes.length;
  }

  textOf(lines: readonly Line<Note>[]): string {
    const { bytes, starts, texts } = this;
    const backwards: string[] = [];
    for (let at = lines.length - 1; at >= 0; at--) {
      for (let line: Line<Note> | undefined = lines[at]; line; line = line.start) {
        const { fragment } = line;
        backwards.push((texts[fragment] ??= bytes.toString('utf8', starts[fragment], starts[fragment + 1])));
      }
    }
    return backwards.reverse().join('');
  }

  /** Calls `visit` with the lines of each wanted state, in a list that is used again for the next. */
  forEach(wanted: StateSet, visit: (state: number, lines: Line<Note>[]) => void): void {
    const lines: Line<Note>[] = [];
    for (let word = 0, kept = 0; word < wanted.length; word++) {
      if (this.nodes > kept + MAX_NODES) {
        this.lineStarts.fill(undefined);
        kept = this.nodes;
      }
      const shared = wanted[word] === 0 ? [] : this.linesOf(word, wanted[word]);
      for (let rest = wanted[word]; rest !== 0; rest &= rest - 1) {
        const bit = rest & -rest;
        let count = 0;
        for (let at = 0; at < shared.length; at++) if (shared[at].states & bit) lines[count++] = shared[at].line;
        lines.length = count;
        visit(32 * word + 31 - Math.clz32(bit), lines);
      }
    }
  }

  /** One pass over the weave serves 32 states, which go together for as long as their line is the same. */
  private linesOf(word: number, wanted: number): Shared<Note>[] {
    const { slots, words, presence, fragmentOf } = this.weave;
    const whole: Shared<Note>[] = [];
    let begun: Shared<Note>[] = [];
    for (let slot = 0; slot < slots; slot++) {
      let rest = presence[slot * words + word] & wanted;
      if (rest === 0) continue;
      const fragment = fragmentOf[slot];
      const endsLine = this.bytes[this.starts[fragment + 1] - 1] === NEWLINE;
      const target = endsLine ? whole : begun;
      for (let at = 0; rest !== 0 && at < begun.length; at++) {
        const group = begun[at];
        const states = group.states & rest;
        if (states === 0) continue;
        rest &= ~states;
        const line = this.extended(group.line, fragment);
        if (states === group.states && !endsLine) group.line = line;
        else {
          group.states &= ~states;
          target.push({ line, states });
        }
      }
      if (rest !== 0)
        target.push({ line: (this.lineStarts[fragment] ??= this.node(undefined, fragment)), states: rest });
      if (endsLine && begun.length > 0) begun = begun.filter(({ states }) => states !== 0);
    }
    return whole.concat(begun);
  }

  private extended(line: Line<Note>, fragment: number): Line<Note> {
    if (line.latest?.fragment === fragment) return line.latest;
    if (line.latest) (line.longer ??= new Map()).set(line.latest.fragment, line.latest);
    return (line.latest = line.longer?.get(fragment) ?? this.node(line, fragment));
  }

  private node(start: Line<Note> | undefined, fragment: number): Line<Note> {
    return new Line(this.nodes++, start, fragment, (start?.flags ?? 0) | this.flags[fragment]);
  }
}
