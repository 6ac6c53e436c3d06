import { NO_STATE } from '@vedic/common';
import type { StoredPage, VersionPlace } from '@vedic/segment';
import { ChangedWords } from './changed-words.js';
import { settleCopies } from './copies.js';
import { Pairing } from './pairing.js';
import { RemovedWords } from './removed-words.js';
import type { RunOrigins } from './run-origins.js';
import { pushText, RunWords, type RunState } from './run-words.js';
import { SlotChanges } from './slot-changes.js';
import { Rarity } from './terms.js';
import { OPEN, RETURNED, UNKNOWN, Words } from './words.js';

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
  private readonly originsByRun = new Map<number, RunOrigins>();
  private keptBytes = 0;
  /**
   * The text before the last edit, which a revert would restore. Null once that edit's removed words have been
   * recorded.
   */
  private undoneBy: RunState | null = null;

  constructor(private readonly page: StoredPage) {
    this.next = { run: page.firstRun, version: 0 };
  }

  get bytes(): number {
    const { removed, rarity, changed, written } = this;
    let working = changed.before.bytes + changed.after.bytes + (this.current?.changes.bytes ?? 0);
    for (const words of new Set([this.current, ...this.recent].map((text) => text?.words)))
      working += words?.bytes ?? 0;
    return this.keptBytes + removed.bytes + rarity.bytes + working + 8 * written.length;
  }

  /** Whether the page has lost more text than is remembered. */
  get hasForgotten(): boolean {
    return this.removed.hasForgotten;
  }

  private hasPassed({ run, version }: VersionPlace): boolean {
    return !this.next || run < this.next.run || (run === this.next.run && version < this.next.version);
  }

  hasDropped(place: VersionPlace): boolean {
    return this.hasPassed(place) && !this.originsByRun.has(place.run);
  }

  /** By token of a known version that has been passed: the number in the page of the version that wrote it. */
  originsOf({ run, version }: VersionPlace): Int32Array {
    const { states, lengths } = this.page.timeline(run);
    const state = states[version];
    return this.originsByRun.get(run)!.ofState(this.page.segment.texts.weave(run), state, lengths[state]);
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
      this.keptBytes -= origins.bytes;
      this.originsByRun.delete(oldRun);
    }
    this.originsByRun.set(run, words.origins);
    this.keptBytes += words.origins.bytes;
  }

  /** Gives origins to the words that are new in this text. Returns how many of them were written now. */
  private trace(previous: RunState | null, text: RecentText): number {
    const { changed } = this;
    const { words, state } = text;
    const isSameRun = previous?.words === words;
    if (this.finishLastEdit(text)) return 0;
    const isRevert = words.origins.has(state);
    if (!isRevert) words.origins.begin(state, isSameRun ? previous.state : null);
    const isKnown = isRevert || this.adoptFromEarlierRun(text);
    if (isSameRun) changed.gatherSlots(previous, text, this.current!.changes.between(previous.state, state), isKnown);
    else changed.gatherTexts(previous, text);

    // A revert over several edits is compared too, since it removes words and brings others back.
    if (previous) this.compare(previous, isKnown);
    this.undoneBy = previous;
    return isKnown ? 0 : this.creditTheRest(text);
  }

  /** Settles the words of the new text that were there before, at some time. */
  private compare(previous: RunState, isKnown: boolean): void {
    const { changed, rarity } = this;
    const pairing = new Pairing(changed, rarity);
    pairing.pairPassages();
    if (changed.after.gaps().length === 0) return;
    const restored = this.removed.restore(changed.after);
    pairing.pairRemains();
    if (restored.partners.size > 0) new Pairing(restored, rarity).pairRewordings();
    if (!isKnown) settleCopies(changed.after, previous);
  }

  /**
   * Records what the last edit removed, and returns whether the next text undoes that edit. If so, the words that it
   * added are recorded instead. Waiting for the next text spares recording and restoring a whole page for every blanking.
   */
  private finishLastEdit(next: RunState): boolean {
    const { undoneBy, changed } = this;
    if (!undoneBy) return false;
    this.undoneBy = null;
    const isUndone = undoneBy.words === next.words && undoneBy.state === next.state;
    const { settled, length } = changed.after;
    if (isUndone) for (let at = 0; at < length; at++) if (settled[at] === RETURNED) settled[at] = OPEN;
    this.removed.add(isUndone ? changed.after : changed.before);
    return isUndone;
  }

  private creditTheRest({ words, state }: RunState): number {
    const { origins, terms } = this.changed.after;
    let count = 0;
    for (const { slot, from, to, at } of this.changed.pieces) {
      for (let word = from, i = at; word < to; word++, i++) {
        const isNew = origins[i] === UNKNOWN;
        if (isNew) origins[i] = this.written.length;
        words.origins.set(state, slot, word, origins[i]);
        if (!isNew) continue;
        this.rarity.count(terms[i]);
        count++;
      }
    }
    return count;
  }

  /** If a recent text of an earlier run has the very same words, they keep the origins that they had there. */
  private adoptFromEarlierRun(text: RecentText): boolean {
    const { words, state, tokens } = text;
    for (const other of this.recent.toReversed()) {
      if (other.words === words || other.tokens !== tokens) continue;
      const old = pushText(new Words(), other);
      if (pushText(new Words(), text).terms.some((term, at) => term !== old.terms[at])) continue;
      let at = 0;
      for (const slot of words.slotsOf(state))
        for (let word = 0; word < words.origins.sizeOf(slot); word++)
          words.origins.set(state, slot, word, old.origins[at++]);
      return true;
    }
    return false;
  }
}
