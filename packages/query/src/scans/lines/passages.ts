// A passage is a stretch of whole lines that no markup leads into or out of, so it reads the same in every version that
// has it. Most are one paragraph. A template, a footnote or a comment that spans lines joins those into one passage.
import { Preprocessor, TEXT_END, type LooseEnds } from '@vedic/markup';
import type { Line, RunLines } from './run-lines.js';

/** Joining reads lines again. Once that has cost a state this many times its run's text, it is taken as one passage. */
const MAX_REREADING = 4;

/**
 * The lines of a passage that decide its loose ends, and those ends. Lines whose markup is complete, or which a footnote
 * or a comment hides, decide nothing, so an edit to them leaves the skeleton as it was.
 */
export interface Skeleton extends LooseEnds {
  readonly lines: readonly Line<Skeleton>[];
  readonly isClosed: boolean;
  /** What it has become when another was put after it. */
  joined: Map<Skeleton, Skeleton> | undefined;
  /** Of a single line: whether it has what others have awaited. */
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

/** Cuts the states of a run into passages. */
export class Passages {
  private readonly ends: number[] = [];
  private allowance = 0;

  constructor(private readonly runLines: RunLines<Skeleton>) {}

  /**
   * Where each passage of a state ends among its lines, in a list that is used again for the next. Joining too much does
   * no harm, so a passage takes in whatever might close it, and is then outlined again.
   */
  cut(lines: Line<Skeleton>[]): number[] {
    const { ends } = this;
    const openings: Opening[] = [];
    const missing = new Set<RegExp>();
    let index = 0;
    this.allowance = MAX_REREADING * this.runLines.size;
    for (let end = 0; end < lines.length; ends[index++] = end) {
      let skeleton = this.ofLine(lines[end++]);
      while (!skeleton.isClosed) {
        if (this.allowance < 0) return [lines.length];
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
    return ends;
  }

  /** The next line that has something which is awaited, or -1. `missing` is what no later line has. */
  private awaitedLine({ awaits }: Skeleton, lines: Line<Skeleton>[], from: number, missing: Set<RegExp>): number {
    const closers = awaits.filter((closer) => closer !== TEXT_END && !missing.has(closer));
    for (let at = from; at < lines.length && closers.length > 0; at++)
      for (const closer of closers) if (this.has(lines[at], closer)) return at;
    for (const closer of closers) missing.add(closer);
    return -1;
  }

  private has(line: Line<Skeleton>, closer: RegExp): boolean {
    const known = (this.ofLine(line).has ??= new Map<RegExp, boolean>());
    let has = known.get(closer);
    if (has === undefined) known.set(closer, (has = this.runLines.textOf([line]).search(closer) >= 0));
    return has;
  }

  private ofLine(line: Line<Skeleton>): Skeleton {
    return (line.note ??= this.outline([line]));
  }

  private join(first: Skeleton, second: Skeleton): Skeleton {
    let joined = first.joined?.get(second);
    if (!joined) (first.joined ??= new Map()).set(second, (joined = this.outline(first.lines.concat(second.lines))));
    return joined;
  }

  private outline(lines: Line<Skeleton>[]): Skeleton {
    const text = this.runLines.textOf(lines);
    if (lines.length > 1) this.allowance -= text.length;
    const { opens, closes, awaits } = new Preprocessor(text);
    const isClosed = opens === 0 && closes === 0 && awaits.length === 0;
    return { lines, opens, closes, awaits, isClosed, joined: undefined, has: undefined };
  }
}
