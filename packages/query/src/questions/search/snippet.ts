import type { Matcher } from '../../engine/matcher.js';
import type { Snippet } from '../../request/answer-types.js';
import type { Call } from '../../request/call.js';
import { finderOf, soughtClauses, type Finder } from '../../scans/sought.js';
import { chooseWindow, MAX_WINDOW_TOKENS, phrasePlaces, type Phrase, type Place, type Rival } from './places.js';
import { SnippetText, type Range } from './snippet-text.js';

/** The window is chosen from about this many matches, and from fewer of each clause where the query is long. */
const MAX_PLACES = 20_000;
/** A pattern has no weight in the ranking, but whoever wrote one wants to see what it matched. */
const PATTERN_WEIGHT = 100;
const NO_OCCURRENCES = new Int32Array(0);

/** Chooses and highlights a stretch of each hit. The index says where words are; anything else is found in the text. */
export class Snippets {
  private readonly phrases: Phrase[] = [];
  private readonly finders: (Rival & { finder: Finder })[] = [];
  private readonly placesEach: number;
  /** A query of one clause shows its first match, since no other window would have more clauses. */
  private readonly takesFirst: boolean;

  constructor(
    call: Call,
    private readonly matcher: Matcher,
  ) {
    const clauses = soughtClauses(matcher.plan);
    for (const [number, { plan, group }] of clauses.entries()) {
      if (plan.kind !== 'phrase') {
        this.finders.push({ number, group, weight: PATTERN_WEIGHT, finder: finderOf(call, plan) });
        continue;
      }
      const words = plan.terms.map((term) => matcher.words.get(term)!);
      const weight = words.reduce((sum, word) => sum + word.weight, 0);
      this.phrases.push({ number, group, weight, words: words.map((word) => word.number), slop: plan.slop });
    }
    this.placesEach = MAX_PLACES / clauses.length;
    this.takesFirst = clauses.length === 1;
  }

  of(run: number, state: number): Snippet {
    const { matcher, phrases } = this;
    const { segment } = matcher;
    const { lengths, isJson } = segment.runs.timeline(run);
    const length = lengths[state];
    const occurrences = phrases.length > 0 ? matcher.occurrences(run, state) : NO_OCCURRENCES;
    const placesIn = (from: number, to: number, most: number): Place[] =>
      phrases.flatMap((phrase) => phrasePlaces(phrase, occurrences, from, to, most));
    const whole = this.finders.length > 0 ? SnippetText.whole(segment, run, state) : null;
    const inText = whole ? this.findInText(whole, isJson) : [];
    const most = this.takesFirst ? 1 : this.placesEach;
    const { from, to } = chooseWindow([...placesIn(0, length, most), ...inText], length);

    const passage = whole ?? SnippetText.around(segment, run, state, from, to);
    const rangesOf = (start: number, end: number): Range[] =>
      start < to && end > from ? [passage.rangeOf(Math.max(from, start), Math.min(to, end))] : [];
    const marked = [...placesIn(from, to, this.placesEach), ...inText].flatMap(({ start, end, words, bytes }) =>
      bytes ? [bytes] : (words?.flatMap((word) => rangesOf(word, word + 1)) ?? rangesOf(start, end)),
    );
    return passage.show(from, to, length, marked);
  }

  private findInText(passage: SnippetText, isJson: boolean): Place[] {
    const places: Place[] = [];
    for (const rival of this.finders) {
      const stop = places.length + this.placesEach;
      for (const { start, end } of rival.finder.findIn(passage.bytes, isJson)) {
        const place: Place = {
          start: passage.positionAt(start),
          end: passage.positionAt(end),
          rival,
          bytes: [start, end],
        };
        const isOutOfSight = this.takesFirst && place.start > places[0]?.end + MAX_WINDOW_TOKENS;
        if (isOutOfSight || places.push(place) >= stop) break;
      }
    }
    return places;
  }
}
