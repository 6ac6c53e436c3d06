import { NO_STATE } from '@vedic/common';
import type { StoredPage, VersionPlace } from '../../reader/stored-page.js';
import { ChangedWords, SlotWords, type RunState } from './changed-words.js';
import { settleCopies } from './copies.js';
import { Pairing } from './pairing.js';
import { RemovedWords } from './removed-words.js';
import { originsOfState, RunWords } from './run-words.js';
import { SlotChanges } from './slot-changes.js';
import { Rarity } from './terms.js';
import { UNKNOWN } from './words.js';

/** So many of the latest texts are kept at hand, so that a revert to one in an earlier run is exact too. */
const RECENT_TEXTS = 16;
/** The origins of earlier runs are kept up to this size. A question about one that was dropped starts anew. */
const MAX_KEPT_BYTES = 32 << 20;

interface RecentText extends RunState {
  tokens: number;
}

/** Goes through a page's history from its start, and finds the origin of every word on the way. */
export class PageTracer {
  /** By version of the page, as far as it has come: how many words have that version as their origin. */
  readonly written: number[] = [];
  private next: VersionPlace | null;
  private readonly rarity = new Rarity();
  private readonly removed = new RemovedWords(this.rarity);
  private readonly changed = new ChangedWords();
  private readonly recent: RecentText[] = [];
  private current: { words: RunWords; changes: SlotChanges } | undefined;
  private readonly originsByRun = new Map<number, Int32Array>();
  private keptBytes = 0;

  constructor(private readonly page: StoredPage) {
    this.next = { run: page.firstRun, version: 0 };
  }

  get bytes(): number {
    const { removed, rarity, changed, written } = this;
    const working = changed.before.bytes + changed.after.bytes + (this.current?.words.bytes ?? 0);
    return this.keptBytes + removed.bytes + rarity.bytes + working + 8 * written.length;
  }

  /** Whether the page has lost more text than is remembered. */
  get hasForgotten(): boolean {
    return this.removed.hasForgotten;
  }

  hasPassed({ run, version }: VersionPlace): boolean {
    return !this.next || run < this.next.run || (run === this.next.run && version < this.next.version);
  }

  hasDropped(place: VersionPlace): boolean {
    return this.hasPassed(place) && !this.originsByRun.has(place.run);
  }

  /** By token of a known version that has been passed: the number in the page of the version that wrote it. */
  originsOf({ run, version }: VersionPlace): Int32Array {
    const { states, lengths } = this.page.timeline(run);
    const state = states[version];
    return originsOfState(this.page.segment.texts.weave(run), this.originsByRun.get(run)!, state, lengths[state]);
  }

  /** Takes in the next version. */
  step(): void {
    const { run, version } = this.next!;
    const { states, lengths } = this.page.timeline(run);
    if (version === 0) this.startRun(run, lengths.length);
    const text = { words: this.current!.words, state: states[version], tokens: lengths[states[version]] };
    const previous = this.recent.at(-1) ?? null;
    const isChange = text.state !== NO_STATE && (previous?.words !== text.words || previous.state !== text.state);
    this.written.push(isChange ? this.trace(previous, text) : 0);
    if (isChange && this.recent.push(text) > RECENT_TEXTS) this.recent.shift();
    this.next = this.page.neighbour({ run, version }, 1);
  }

  private startRun(run: number, states: number): void {
    const words = new RunWords(this.page.segment, run);
    this.current = { words, changes: new SlotChanges(words.weave, states) };
    for (const [oldRun, origins] of this.originsByRun) {
      if (this.keptBytes <= MAX_KEPT_BYTES) break;
      this.keptBytes -= origins.byteLength;
      this.originsByRun.delete(oldRun);
    }
    this.originsByRun.set(run, words.origins);
    this.keptBytes += words.origins.byteLength;
  }

  /** Gives origins to the words of the slots that are new in this text. Returns how many of them were written now. */
  private trace(previous: RunState | null, text: RecentText): number {
    const { changed } = this;
    const isSameRun = previous?.words === text.words;
    this.adoptFromEarlierRun(text);
    if (isSameRun) changed.gatherSlots(text, this.current!.changes.between(previous.state, text.state));
    else changed.gatherTexts(previous, text);

    if (previous) {
      const pairing = new Pairing(changed, this.rarity);
      pairing.pairPassages();
      this.removed.restore(changed.after);
      pairing.pairRemains();
      settleCopies(changed, previous, isSameRun);
      this.removed.add(changed.before);
    }
    return this.creditTheRest(text.words);
  }

  private creditTheRest(words: RunWords): number {
    const { origins, terms } = this.changed.after;
    let count = 0;
    for (const { slot, at } of this.changed.added) {
      for (let i = at, place = words.places[slot]; place < words.places[slot + 1]; i++, place++) {
        const isNew = origins[i] === UNKNOWN;
        words.origins[place] = isNew ? this.written.length : origins[i];
        if (!isNew) continue;
        this.rarity.count(terms[i]);
        count++;
      }
    }
    return count;
  }

  /** If a recent text of an earlier run has the very same words, they keep the origins that they had there. */
  private adoptFromEarlierRun(text: RecentText): void {
    const wordsOf = (source: RunState): SlotWords => {
      const words = new SlotWords();
      words.pushText(source);
      return words;
    };
    for (const other of this.recent.toReversed()) {
      if (other.words === text.words || other.tokens !== text.tokens) continue;
      const [old, next] = [wordsOf(other), wordsOf(text)];
      if (next.terms.some((term, at) => term !== old.terms[at])) continue;
      const { origins, places } = text.words;
      let at = 0;
      for (const slot of text.words.slotsOf(text.state)) {
        for (let place = places[slot]; place < places[slot + 1]; place++, at++)
          if (origins[place] === UNKNOWN) origins[place] = old.origins[at];
      }
      return;
    }
  }
}
