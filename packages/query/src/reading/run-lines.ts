import type { Weave } from '@vedic/common';
import type { Segment } from '../reader/segment.js';

const NEWLINE = 0x0a;

/** Some fragments in a row, as a node of a trie. A run has one such object for each distinct row. */
export class Line {
  /** The lines that have one more fragment: the one that was last asked for, which is mostly asked for next, and the rest. */
  latest: Line | undefined;
  longer: Map<number, Line> | undefined;

  constructor(
    readonly id: number,
    /** The line less its last fragment. */
    readonly start: Line | undefined,
    readonly fragment: number,
    readonly bytes: number,
  ) {}

  fragments(): number[] {
    const fragments = [this.fragment];
    for (let line = this.start; line; line = line.start) fragments.push(line.fragment);
    return fragments.reverse();
  }
}

/** Cuts the states of a run after each fragment that ends a line. A line end inside a fragment is passed over. */
export class RunLines {
  private readonly weave: Weave;
  private readonly bytes: Buffer;
  private readonly starts: Int32Array;
  /** By fragment. */
  private readonly lineStarts: (Line | undefined)[];
  private readonly texts: (string | undefined)[];
  private count = 0;

  constructor(segment: Segment, run: number) {
    const weave = (this.weave = segment.texts.weave(run));
    const { record, textStart, starts } = segment.texts.runText(run, weave);
    this.bytes = record.read(textStart, textStart + starts[weave.fragments]);
    this.starts = starts;
    this.lineStarts = new Array<undefined>(weave.fragments).fill(undefined);
    this.texts = new Array<undefined>(weave.fragments).fill(undefined);
  }

  textOf(fragments: readonly number[]): string {
    const { bytes, starts, texts } = this;
    return fragments.map((at) => (texts[at] ??= bytes.toString('utf8', starts[at], starts[at + 1]))).join('');
  }

  /** The lines of the 32 states in one word of a set of states, by bit. One pass over the weave serves them all. */
  ofStates(word: number, wanted: number): Line[][] {
    const { slots, words, presence, fragmentOf } = this.weave;
    const lines = Array.from({ length: 32 }, (): Line[] => []);
    const open = new Array<Line | undefined>(32).fill(undefined);
    for (let slot = 0; slot < slots; slot++) {
      let rest = presence[slot * words + word] & wanted;
      if (rest === 0) continue;
      const fragment = fragmentOf[slot];
      const endsLine = this.bytes[this.starts[fragment + 1] - 1] === NEWLINE;
      for (; rest !== 0; rest &= rest - 1) {
        const bit = 31 - Math.clz32(rest & -rest);
        const line = this.extended(open[bit], fragment);
        open[bit] = endsLine ? undefined : line;
        if (endsLine) lines[bit].push(line);
      }
    }
    open.forEach((line, bit) => line && lines[bit].push(line));
    return lines;
  }

  private extended(line: Line | undefined, fragment: number): Line {
    if (!line) return (this.lineStarts[fragment] ??= this.newLine(undefined, fragment));
    if (line.latest?.fragment === fragment) return line.latest;
    if (line.latest) (line.longer ??= new Map()).set(line.latest.fragment, line.latest);
    return (line.latest = line.longer?.get(fragment) ?? this.newLine(line, fragment));
  }

  private newLine(start: Line | undefined, fragment: number): Line {
    const bytes = (start?.bytes ?? 0) + this.starts[fragment + 1] - this.starts[fragment];
    return new Line(this.count++, start, fragment, bytes);
  }
}
