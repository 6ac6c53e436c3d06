// Puts together the lines of a run from its weave, each once for all the states that have it, and only where a prefilter
// finds something. So the cost follows the text that was ever new, and not the number of versions.
import { ByteWriter, type Weave } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import type { StateSet } from '../../engine/plan.js';
import { addAll, isEmpty, isWithin, keepOnly, overlaps, removeAll } from '../../engine/state-sets.js';
import type { Prefilter } from './prefilter.js';

const LINE_FEED = 0x0a;

/** Flags of a fragment: the prefilter found something before its first line break, or after its last. */
const IN_HEAD = 1;
const IN_TAIL = 2;

export interface LineRules {
  /** Null lets every line through. */
  prefilter: Prefilter | null;
  /** Whether a match could go on over the line feed at `at`, judged by the bytes from `start` on. Such lines stay joined. */
  goesOn?(text: Buffer, start: number, at: number): boolean;
}

/** The lines of any one state are in the order of their `rank`. The arguments are valid only during the call. */
export type LineVisitor = (line: Buffer, states: StateSet, rank: number) => void;

/** The offset of the first line break in `[from, end)`, or `end`. Nothing before `start` may be looked at. */
function nextBreak(rules: LineRules, text: Buffer, start: number, from: number, end: number): number {
  while (from < end && (text[from] !== LINE_FEED || rules.goesOn?.(text, start, from))) from++;
  return from;
}

/** The offset after the last line break in `[start, end)`, or `start`. */
function lineStart(rules: LineRules, text: Buffer, start: number, end: number): number {
  while (end > start && (text[end - 1] !== LINE_FEED || rules.goesOn?.(text, start, end - 1))) end--;
  return end;
}

/** The lines of `[start, end)` in which the prefilter finds something, each as `[start, end)`. */
export function* candidateLines(
  rules: LineRules,
  text: Buffer,
  start = 0,
  end = text.length,
): Generator<[number, number]> {
  for (let from = start, stop; from <= end; from = stop + 1) {
    const at = rules.prefilter?.find(text, from, end, from > start) ?? from;
    if (at < 0) return;
    stop = nextBreak(rules, text, start, at, end);
    yield [lineStart(rules, text, start, at), stop];
  }
}

export class DistinctLines {
  private readonly weave: Weave;
  private readonly text: Buffer;
  private readonly starts: Int32Array;
  private readonly line = new ByteWriter();

  /** The visitor may take states out of `wanted`, and is then spared most lines that only those have. */
  constructor(
    segment: Segment,
    run: number,
    private readonly rules: LineRules,
    private readonly wanted: StateSet,
    private readonly visit: LineVisitor,
  ) {
    this.weave = segment.texts.weave(run);
    const { record, textStart, starts } = segment.texts.runText(run, this.weave);
    this.text = record.read(textStart, textStart + starts[this.weave.fragments]);
    this.starts = starts;
  }

  walk(): void {
    const flags = new Uint8Array(this.weave.fragments);
    let isAnyFlagged = this.rules.prefilter === null;
    for (let fragment = 0; fragment < flags.length; fragment++) {
      if (!this.mayMatch(fragment) || !this.isWanted(fragment)) continue;
      flags[fragment] = this.visitInnerLines(fragment);
      if (isEmpty(this.wanted)) return;
      isAnyFlagged ||= flags[fragment] !== 0;
    }
    if (isAnyFlagged) this.visitJoinedLines(this.findLineStarts(flags));
  }

  private isWanted(fragment: number): boolean {
    const { firstUse, nextUse, presence, words } = this.weave;
    for (let slot = firstUse[fragment]; slot >= 0; slot = nextUse[slot])
      if (overlaps(this.wanted, presence, slot * words)) return true;
    return false;
  }

  /** Most fragments end here, at less cost than starting a generator. */
  private mayMatch(fragment: number): boolean {
    return this.rules.prefilter?.find(this.text, this.starts[fragment], this.starts[fragment + 1], false) !== -1;
  }

  /** Visits the lines that lie wholly inside a fragment, and returns its flags. */
  private visitInnerLines(fragment: number): number {
    const { text, starts, weave, wanted } = this;
    let flags = 0;
    for (const [start, end] of candidateLines(this.rules, text, starts[fragment], starts[fragment + 1])) {
      if (start === starts[fragment]) flags |= IN_HEAD;
      else if (end === starts[fragment + 1]) flags |= IN_TAIL;
      else {
        for (let slot = weave.firstUse[fragment]; slot >= 0; slot = weave.nextUse[slot]) {
          const states = keepOnly(wanted.slice(), weave.presence, slot * weave.words);
          if (!isEmpty(states)) this.visit(text.subarray(start, end), states, this.rankOf(slot, start));
        }
        if (isEmpty(wanted)) break;
      }
    }
    return flags;
  }

  /** Goes back from each flagged fragment. Returns, by slot, the states whose line starts after its last break; by -1, at the top. */
  private findLineStarts(flags: Uint8Array): Map<number, StateSet> {
    const { rules, text, starts, wanted } = this;
    const { slots, fragmentOf, presence, words } = this.weave;
    const lineStarts = new Map<number, StateSet>();
    // The states whose line, further on, has something for the visitor.
    const pending = rules.prefilter ? new Int32Array(words) : wanted.slice();
    for (let slot = slots - 1; slot >= 0; slot--) {
      const fragment = fragmentOf[slot];
      if (flags[fragment] === 0 && !overlaps(pending, presence, slot * words)) continue;
      if (lineStart(rules, text, starts[fragment], starts[fragment + 1]) > starts[fragment]) {
        const states = keepOnly((flags[fragment] & IN_TAIL ? wanted : pending).slice(), presence, slot * words);
        if (!isEmpty(states)) lineStarts.set(slot, states);
        removeAll(pending, presence, slot * words);
      }
      if (flags[fragment] & IN_HEAD) keepOnly(addAll(pending, presence, slot * words), wanted);
    }
    return lineStarts.set(-1, pending);
  }

  private visitJoinedLines(lineStarts: Map<number, StateSet>): void {
    const { rules, text, starts } = this;
    const { slots, fragmentOf, presence, words } = this.weave;
    // The states whose line starts with their next slot. Waiting for it unites those whose lines before differ.
    const waiting = lineStarts.get(-1)!;
    for (let slot = 0; slot < slots; slot++) {
      const [start, end] = [starts[fragmentOf[slot]], starts[fragmentOf[slot] + 1]];
      if (overlaps(waiting, presence, slot * words)) {
        this.follow(slot, keepOnly(waiting.slice(), presence, slot * words), start, start, this.rankOf(slot, start));
        removeAll(waiting, presence, slot * words);
      }
      const states = lineStarts.get(slot);
      if (!states) continue;
      const tail = lineStart(rules, text, start, end);
      if (tail === end) addAll(waiting, states);
      else this.follow(slot + 1, states, tail, end, this.rankOf(slot, tail));
    }
    this.follow(slots, waiting, 0, 0, Number.MAX_SAFE_INTEGER);
  }

  /** Visits every way in which a line that starts with the bytes `[from, to)` goes on, from `firstSlot`, in these states. */
  private follow(firstSlot: number, firstStates: StateSet, from: number, to: number, rank: number): void {
    const { rules, text, starts, line } = this;
    const { slots, fragmentOf, presence, words } = this.weave;
    line.length = 0;
    line.raw(text, from, to);
    const branches = [{ slot: firstSlot, states: firstStates, length: line.length }];
    for (let branch; (branch = branches.pop());) {
      const states = keepOnly(branch.states, this.wanted);
      if (isEmpty(states)) continue;
      line.length = branch.length;
      for (let { slot } = branch; slot < slots; slot++) {
        if (!overlaps(states, presence, slot * words)) continue;
        if (!isWithin(states, presence, slot * words)) {
          branches.push({
            slot: slot + 1,
            states: removeAll(states.slice(), presence, slot * words),
            length: line.length,
          });
          keepOnly(states, presence, slot * words);
        }
        const [start, end] = [starts[fragmentOf[slot]], starts[fragmentOf[slot] + 1]];
        const stop = nextBreak(rules, text, start, start, end);
        line.raw(text, start, stop);
        if (stop < end) break;
      }
      this.visit(line.written(), states, rank);
    }
  }

  private rankOf(slot: number, offset: number): number {
    return slot * this.text.length + offset;
  }
}
