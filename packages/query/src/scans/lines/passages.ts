// A passage is a stretch of whole lines that no markup leads into or out of, so it reads the same in every version that
// has it. Most are one paragraph. A template, a footnote or a comment that spans lines joins those into one passage.
import { Preprocessor, TEXT_END, type LooseEnds } from '@vedic/markup';
import type { StateSet } from '../../engine/plan.js';
import { byPlace, type DistinctLines, type Line } from './distinct-lines.js';

/** Joining lines parses them again. Once a state has cost this many times its run's text, all of it is taken as one passage. */
const MAX_REREADING = 4;
/** Every edit of a very long line makes another, so past this many numbers their ranges are found again when needed. */
const MAX_KEPT_RANGES = 1 << 20;

/** Text that was moved or put back has the same line in several places of the weave. */
interface KnownLine {
  readonly id: number;
  readonly place: Line;
  readonly ranges: number[] | undefined;
  readonly flags: number;
  skeleton: Skeleton | undefined;
}

/**
 * The lines of a passage that leave markup open or close it, and what is then still open. The other lines do not matter
 * for where the passage ends, so states that differ only in those share a skeleton.
 */
interface Skeleton extends LooseEnds {
  readonly lines: readonly KnownLine[];
  readonly isClosed: boolean;
  /** By each skeleton that has been put after it: the two together. */
  joined: Map<Skeleton, Skeleton> | undefined;
  /** Of a single line: which of the closers that were looked for it has. */
  has: Map<RegExp, boolean> | undefined;
}

/** A passage that leaves brackets open. */
interface Opening {
  skeleton: Skeleton;
  /** Its place among the state's passages. */
  index: number;
  /** The kinds of brackets that it or one before it leaves open. */
  allOpen: number;
}

/** Cuts the states of a run into passages, and has each distinct passage that is asked about read once. */
export class Passages<Result> {
  /** By a hash of its ranges. Of two lines with the same hash, only the later is found again. */
  private readonly known = new Map<number, KnownLine>();
  private readonly results = new Map<number | string, Result>();
  /** Of the state at hand: its lines, and where each passage ends among them. */
  private readonly lines: KnownLine[] = [];
  private readonly ends: number[] = [];
  private allowance = 0;
  private keptRanges = 0;

  /** `all` may leave out the lines that bear on nothing which `read` looks for. */
  constructor(
    private readonly source: DistinctLines,
    private readonly all: Line[],
    private readonly read: (text: string) => Result,
    private readonly looseEndsOf = (text: string): LooseEnds => new Preprocessor(text),
  ) {
    all.sort(byPlace);
  }

  /** How many passages the state at hand has. */
  get count(): number {
    return this.ends.length;
  }

  /** Makes each wanted state in turn the one at hand. */
  forEach(wanted: StateSet, visit: (state: number) => void): void {
    const { all, lines } = this;
    const known = all.map((line, id) => this.know(line, id));
    const near: KnownLine[] = [];
    const bits = new Int32Array(all.length);
    for (let word = 0; word < wanted.length; word++) {
      if (wanted[word] === 0) continue;
      // Few of a run's lines are in any of these 32 states.
      let nearCount = 0;
      for (let at = 0; at < all.length; at++)
        if ((bits[nearCount] = all[at].states[word]) !== 0) near[nearCount++] = known[at];
      for (let rest = wanted[word]; rest !== 0; rest &= rest - 1) {
        const bit = rest & -rest;
        let count = 0;
        for (let at = 0; at < nearCount; at++) if (bits[at] & bit) lines[count++] = near[at];
        lines.length = count;
        this.cut();
        visit(32 * word + 31 - Math.clz32(bit));
      }
    }
  }

  /** The union of the flags of its lines. */
  flagsOf(passage: number): number {
    const { lines, ends } = this;
    let flags = 0;
    for (let line = passage > 0 ? ends[passage - 1] : 0; line < ends[passage]; line++) flags |= lines[line].flags;
    return flags;
  }

  resultOf(passage: number): Result {
    const lines = this.lines.slice(passage > 0 ? this.ends[passage - 1] : 0, this.ends[passage]);
    const key = lines.length === 1 ? lines[0].id : lines.map(({ id }) => id).join();
    let result = this.results.get(key);
    if (result === undefined) this.results.set(key, (result = this.read(this.textOf(lines))));
    return result;
  }

  private know(place: Line, id: number): KnownLine {
    const { flags } = place;
    if (this.keptRanges > MAX_KEPT_RANGES) return { id, place, ranges: undefined, flags, skeleton: undefined };
    const ranges = this.source.rangesOf(place);
    const hash = ranges.reduce((sum, offset) => Math.imul(sum + offset, 0x9e3779b1) >> 2, flags);
    const known = this.known.get(hash);
    const isAlike = known?.flags === flags && known.ranges!.length === ranges.length;
    if (isAlike && known.ranges!.every((offset, at) => offset === ranges[at])) return known;
    const line = { id, place, ranges, flags, skeleton: undefined };
    this.known.set(hash, line);
    this.keptRanges += ranges.length;
    return line;
  }

  private textOf(lines: readonly KnownLine[]): string {
    let all = '';
    for (const { place, ranges } of lines) all += `${this.source.bytesOf(place, ranges).toString()}\n`;
    return all;
  }

  /** Joining too much does no harm, so a passage takes in whatever might close it, and is then parsed again. */
  private cut(): void {
    const { lines, ends } = this;
    const openings: Opening[] = [];
    const missing = new Set<RegExp>();
    let index = 0;
    this.allowance = MAX_REREADING * this.source.size;
    for (let end = 0; end < lines.length; ends[index++] = end) {
      let skeleton = this.ofLine(lines[end++]);
      while (!skeleton.isClosed) {
        if (this.allowance < 0) return void ends.splice(0, ends.length, lines.length);
        const closer = skeleton.awaits.length > 0 ? this.awaitedLine(skeleton, lines, end, missing) : -1;
        const last = openings.at(-1);
        if (closer >= 0) {
          skeleton = this.join(skeleton, this.ofLine(lines[closer]));
          end = closer + 1;
        } else if (last && last.allOpen & skeleton.closes) {
          skeleton = this.join(openings.pop()!.skeleton, skeleton);
          index = last.index;
        } else {
          if (skeleton.opens) openings.push({ skeleton, index, allOpen: skeleton.opens | (last?.allOpen ?? 0) });
          if (skeleton.awaits.includes(TEXT_END)) end = lines.length;
          break;
        }
      }
    }
    ends.length = index;
  }

  /** The next line that has something which is awaited, or -1. `missing` is what no later line has. */
  private awaitedLine({ awaits }: Skeleton, lines: KnownLine[], from: number, missing: Set<RegExp>): number {
    const closers = awaits.filter((closer) => closer !== TEXT_END && !missing.has(closer));
    for (let at = from; at < lines.length && closers.length > 0; at++)
      for (const closer of closers) if (this.has(lines[at], closer)) return at;
    for (const closer of closers) missing.add(closer);
    return -1;
  }

  private has(line: KnownLine, closer: RegExp): boolean {
    const known = (this.ofLine(line).has ??= new Map<RegExp, boolean>());
    let has = known.get(closer);
    if (has === undefined) known.set(closer, (has = this.textOf([line]).search(closer) >= 0));
    return has;
  }

  private ofLine(line: KnownLine): Skeleton {
    return (line.skeleton ??= this.skeletonOf([line]));
  }

  private join(first: Skeleton, second: Skeleton): Skeleton {
    let joined = first.joined?.get(second);
    if (!joined) (first.joined ??= new Map()).set(second, (joined = this.skeletonOf(first.lines.concat(second.lines))));
    return joined;
  }

  private skeletonOf(lines: KnownLine[]): Skeleton {
    const text = this.textOf(lines);
    if (lines.length > 1) this.allowance -= text.length;
    const { opens, closes, awaits } = this.looseEndsOf(text);
    const isClosed = opens === 0 && closes === 0 && awaits.length === 0;
    return { lines, opens, closes, awaits, isClosed, joined: undefined, has: undefined };
  }
}
