import type { Segment } from '../reader/segment.js';
import type { Snippet } from './types.js';
import type { Matcher } from '../search/matcher.js';

const WINDOW_TOKENS = 32;
const LEAD_TOKENS = 8;
/** Of markup between two tokens, or of one token, no more than this is shown. */
const MAX_STRETCH_BYTES = 160;
/** The window is chosen from about this many matches, and from fewer where the query is long. */
const MAX_MATCHES = 200_000;

/** A phrase of the query at the token positions `[start, end)`. */
interface Match {
  start: number;
  end: number;
  group: number;
  phrase: number;
  weight: number;
}

/** The matches that overlap the positions `[from, to)`, given the pairs of position and term number in a state. */
function findMatches(matcher: Matcher, items: Int32Array, from: number, to: number): Match[] {
  const matches: Match[] = [];
  const phrases = matcher.groups.flatMap((group, number) => group.map((terms) => ({ terms, group: number })));
  for (const [phrase, { terms, group }] of phrases.entries()) {
    const weight = terms.reduce((sum, term) => sum + term.weight, 0);
    let left = MAX_MATCHES / phrases.length;
    for (let i = 0; i + 2 * terms.length <= items.length && items[i] < to && left > 0; i += 2) {
      const start = items[i];
      if (start + terms.length <= from) continue;
      let same = 0;
      while (
        same < terms.length &&
        items[i + 2 * same] === start + same &&
        items[i + 2 * same + 1] === terms[same].number
      )
        same++;
      if (same < terms.length) continue;
      matches.push({ start, end: start + same, group, phrase, weight });
      left--;
    }
  }
  return matches.sort((a, b) => a.start - b.start);
}

/** The first match of the window that covers the most weight of distinct clauses; of those, the one with them closest. */
function bestMatch(matches: Match[]): Match {
  let best = { first: matches[0], weight: 0, spread: 0 };
  const groupSeenAt: number[] = [];
  const phraseSeenAt: number[] = [];
  matches.forEach((first, at) => {
    let [weight, spread] = [0, 0];
    for (let i = at; i < matches.length && matches[i].start < first.start + WINDOW_TOKENS - LEAD_TOKENS; i++) {
      const { start, group, phrase } = matches[i];
      if (phraseSeenAt[phrase] === at) continue;
      // The other side of an OR is welcome, but says less than a clause that is still missing.
      weight += matches[i].weight * (groupSeenAt[group] === at ? 0.25 : 1);
      spread = start - first.start;
      phraseSeenAt[phrase] = groupSeenAt[group] = at;
    }
    const gain = weight / best.weight - 1;
    if (gain > 1e-9 || (gain > -1e-9 && spread < best.spread)) best = { first, weight, spread };
  });
  return best.first;
}

/** The text of the slots that hold the tokens `[from, to)`, and the position of its first token. */
function textAround(
  segment: Segment,
  run: number,
  state: number,
  from: number,
  to: number,
): { text: Buffer; position: number } {
  const weave = segment.texts.weave(run);
  let firstSlot = 0;
  let firstPosition = 0;
  let slot = 0;
  for (let position = 0; slot < weave.slots && position <= to; slot++) {
    if (!weave.holds(slot, state)) continue;
    if (position <= from && from > 0) [firstSlot, firstPosition] = [slot, position];
    position += weave.starts[weave.fragmentOf[slot] + 1] - weave.starts[weave.fragmentOf[slot]];
  }
  return { text: segment.texts.ofState(run, state, firstSlot, slot), position: firstPosition };
}

function spell(text: Buffer, start: number, end: number): string {
  const stretch = text.toString('utf8', start, Math.min(end, start + MAX_STRETCH_BYTES));
  // The cut leaves no part of a character, or of a reference.
  return end - start > MAX_STRETCH_BYTES ? `${stretch.replace(/\ufffd$|&#?\w*$/, '')}…` : stretch;
}

export function snippetOf(segment: Segment, matcher: Matcher, run: number, state: number): Snippet {
  const places = matcher.occurrences(run, state);
  const length = segment.runs.timeline(run).lengths[state];
  const best = bestMatch(findMatches(matcher, places, 0, length));
  const from = Math.max(0, Math.min(best.start - LEAD_TOKENS, length - WINDOW_TOKENS));
  const to = Math.min(
    length,
    Math.max(from + WINDOW_TOKENS, Math.min(best.end + LEAD_TOKENS, from + 4 * WINDOW_TOKENS)),
  );
  const around = textAround(segment, run, state, from, to);

  let text = from > 0 ? '…' : '';
  const edges: [number, number][] = [];
  const tokens = segment.texts.tokens(run, around.text);
  let copied = 0;
  for (let position = around.position; position < to && tokens.next(); position++) {
    if (position < from) continue;
    if (position > from || from === 0) text += spell(around.text, copied, tokens.start);
    const start = text.length;
    text += spell(around.text, tokens.start, (copied = tokens.end));
    edges.push([start, text.length]);
  }
  text += to < length ? '…' : spell(around.text, copied, around.text.length).trimEnd();

  const highlights: [number, number][] = [];
  for (const match of findMatches(matcher, places, from, to)) {
    const covered = edges.slice(Math.max(0, match.start - from), match.end - from);
    const [start, end] = [covered[0][0], covered.at(-1)![1]];
    const last = highlights.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else highlights.push([start, end]);
  }
  return { text, highlights };
}
