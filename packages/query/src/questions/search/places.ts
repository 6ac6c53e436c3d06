// Where in a version the clauses of a query match, and which stretch of it shows the most of them.

const WINDOW_TOKENS = 32;
const LEAD_TOKENS = 8;
/** A window grows to this for a long match. */
export const MAX_WINDOW_TOKENS = 128;
/** Bounds the work for one window, since any number of matches of punctuation can lie between two tokens. */
const MAX_RIVALS_IN_WINDOW = 256;

/** A clause of the query, with its weight in choosing which stretch to show. */
export interface Rival {
  number: number;
  /** The clauses of one OR share this. */
  group: number;
  weight: number;
}

/** A match at the token positions `[start, end)`. One of punctuation alone has no tokens, and starts at the next. */
export interface Place {
  start: number;
  end: number;
  rival: Rival;
  /** For words that are merely near each other: their positions. */
  words?: number[];
  /** For a match of characters: its bytes. */
  bytes?: [number, number];
}

export interface Phrase extends Rival {
  /** The numbers of its words. */
  words: number[];
  slop: number;
}

/** The positions of a phrase's words, if the occurrence at `first` starts a match. */
function matchFrom({ words, slop }: Phrase, occurrences: Int32Array, first: number): number[] | null {
  const positions: number[] = [];
  for (let i = first; i < occurrences.length && positions.length < words.length; i += 2) {
    if (occurrences[i] - occurrences[first] - positions.length > slop) return null;
    if (occurrences[i + 1] === words[positions.length]) positions.push(occurrences[i]);
  }
  return positions.length === words.length ? positions : null;
}

/** At most `most` matches that overlap the positions `[from, to)`, given pairs of a position and a word's number. */
export function phrasePlaces(phrase: Phrase, occurrences: Int32Array, from: number, to: number, most: number): Place[] {
  const places: Place[] = [];
  for (let i = 0; i < occurrences.length && occurrences[i] < to && places.length < most; i += 2) {
    if (occurrences[i + 1] !== phrase.words[0] || occurrences[i] + phrase.words.length + phrase.slop <= from) continue;
    const positions = matchFrom(phrase, occurrences, i);
    if (!positions) continue;
    const words = phrase.slop > 0 ? positions : undefined;
    places.push({ start: positions[0], end: positions[positions.length - 1] + 1, rival: phrase, words });
  }
  return places;
}

/** The first match of the window that covers the most weight of distinct clauses; of those, the one with them closest. */
function bestPlace(places: Place[]): Place | undefined {
  let best = { first: places[0], weight: 0, spread: 0 };
  const groupSeenAt: number[] = [];
  const clauseSeenAt: number[] = [];
  places.forEach((first, at) => {
    let [weight, spread] = [0, 0];
    const stop = Math.min(places.length, at + MAX_RIVALS_IN_WINDOW);
    for (let i = at; i < stop && places[i].start < first.start + WINDOW_TOKENS - LEAD_TOKENS; i++) {
      const { start, rival } = places[i];
      if (clauseSeenAt[rival.number] === at) continue;
      // A second alternative of the same OR counts for less than a clause that the window does not have yet.
      weight += rival.weight * (groupSeenAt[rival.group] === at ? 0.25 : 1);
      spread = start - first.start;
      clauseSeenAt[rival.number] = groupSeenAt[rival.group] = at;
    }
    const gain = weight / best.weight - 1;
    if (gain > 1e-9 || (gain > -1e-9 && spread < best.spread)) best = { first, weight, spread };
  });
  return best.first;
}

/** The token positions `[from, to)` to show of a version of this length. Without a match, that is its start. */
export function chooseWindow(places: Place[], length: number): { from: number; to: number } {
  const { start, end } = bestPlace(places.sort((a, b) => a.start - b.start)) ?? { start: 0, end: 0 };
  const from = Math.max(0, Math.min(start - LEAD_TOKENS, length - WINDOW_TOKENS));
  const to = Math.max(from + WINDOW_TOKENS, Math.min(end + LEAD_TOKENS, from + MAX_WINDOW_TOKENS));
  return { from, to: Math.min(length, to) };
}
