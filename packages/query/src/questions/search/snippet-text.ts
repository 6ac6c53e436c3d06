import { firstPassing, type Tokens } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import type { Snippet } from '../../request/answer-types.js';

/** The most that is shown of one token, of one highlight, or of the markup between two tokens. */
const MAX_STRETCH_BYTES = 160;
const MAX_HIGHLIGHTS = 200;

/** The bytes `[start, end)` of a passage. */
export type Range = [number, number];

function spell(text: Buffer, start: number, end: number): string {
  const stretch = text.toString('utf8', start, Math.min(end, start + MAX_STRETCH_BYTES));
  // Drop what the cut has left of a character or of a character reference.
  return end - start > MAX_STRETCH_BYTES ? `${stretch.replace(/\ufffd$|&#?\w*$/, '')}…` : stretch;
}

/** The ranges in order, cut to `[from, to)`, and joined where they touch. */
function merged(ranges: Range[], from: number, to: number): Range[] {
  const joined: Range[] = [];
  for (const range of ranges.sort((a, b) => a[0] - b[0])) {
    const [start, end] = [Math.max(from, range[0]), Math.min(to, range[1])];
    const last = joined.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (start < end && joined.length < MAX_HIGHLIGHTS) joined.push([start, end]);
  }
  return joined;
}

/** A stretch of a version's text, which is cut into tokens as far as it is asked about. */
export class SnippetText {
  private readonly tokens: Tokens;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  /** `firstPosition` is that of its first token in the version. */
  private constructor(
    segment: Segment,
    run: number,
    readonly bytes: Buffer,
    private readonly firstPosition: number,
  ) {
    this.tokens = segment.texts.tokens(run, bytes);
  }

  static whole(segment: Segment, run: number, state: number): SnippetText {
    return new SnippetText(segment, run, segment.texts.ofState(run, state), 0);
  }

  /** The fragments that hold the tokens `[from, to)`. */
  static around(segment: Segment, run: number, state: number, from: number, to: number): SnippetText {
    const layout = segment.texts.layoutOf(run, state);
    const { order, starts } = layout;
    let [firstPlace, firstPosition, place] = [0, 0, 0];
    for (let position = 0; place < order.length && position <= to; place++) {
      if (position <= from && from > 0) {
        firstPlace = place;
        firstPosition = position;
      }
      position += starts[order[place] + 1] - starts[order[place]];
    }
    return new SnippetText(segment, run, segment.texts.join(run, layout, firstPlace, place), firstPosition);
  }

  /** The position of the first token that ends after this offset, or one past the last. */
  positionAt(offset: number): number {
    const { ends } = this;
    while (!(ends[ends.length - 1] > offset) && this.readToken());
    return this.firstPosition + firstPassing(0, ends.length, (token) => ends[token] > offset);
  }

  /** The bytes of the tokens `[from, to)`, of which there must be one. */
  rangeOf(from: number, to: number): Range {
    while (this.firstPosition + this.ends.length < to && this.readToken());
    return [this.starts[from - this.firstPosition], this.ends[to - 1 - this.firstPosition]];
  }

  /** Shows the tokens `[from, to)` of a version of `length` tokens. At its edges, the punctuation beyond them too. */
  show(from: number, to: number, length: number, marked: Range[]): Snippet {
    const { bytes, starts, ends, firstPosition } = this;
    const tokens = this.rangeOf(from, to);
    const [start, end] = [from > 0 ? tokens[0] : 0, to < length ? tokens[1] : bytes.length];
    const ranges = merged(marked, start, end);
    const isShown = (_: number, token: number): boolean => token >= from - firstPosition && token < to - firstPosition;
    const edges = [...starts.filter(isShown), ...ends.filter(isShown), ...ranges.flat(), end].sort((a, b) => a - b);

    let text = from > 0 ? '…' : '';
    const indexes = new Map<number, number>();
    let copied = start;
    for (const edge of edges) {
      text += spell(bytes, copied, (copied = edge));
      indexes.set(edge, text.length);
    }
    const highlights = ranges.map((range): Range => [indexes.get(range[0])!, indexes.get(range[1])!]);
    const shown = Math.max(text.trimEnd().length, highlights.at(-1)?.[1] ?? 0);
    return { text: to < length ? `${text}…` : text.slice(0, shown), highlights };
  }

  private readToken(): boolean {
    if (!this.tokens.next()) return false;
    this.starts.push(this.tokens.start);
    this.ends.push(this.tokens.end);
    return true;
  }
}
