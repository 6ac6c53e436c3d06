import { formatTime, NO_STATE, type CreditReader } from '@vedic/common';
import type { StoredPage } from '@vedic/segment';
import type { Matcher } from '../../engine/matcher.js';
import { hasState, noStates } from '../../engine/state-sets.js';
import type { Call } from '../../request/call.js';
import type { TimeRange } from '../../request/time-range.js';
import type { MatchedText, MatchedTexts } from './matched-texts.js';
import type { Match, MatchEdit, MatchOptions } from './types.js';

interface Followed extends MatchedText {
  key: string;
  /** Null while the page does not have it. */
  added: MatchEdit | null;
  /** Whether the query has been true, in scope, since then. */
  isSelected: boolean;
}

/** Follows the matched texts through a page's versions, a run at a time. */
export class PageMatches {
  private followed: Followed[] = [];
  private readonly keptKeys: Set<string>;

  constructor(
    private readonly call: Call<MatchOptions>,
    private readonly matcher: Matcher,
    private readonly range: TimeRange,
    private readonly texts: MatchedTexts,
    private readonly page: StoredPage,
  ) {
    this.keptKeys = new Set(call.options.gone ? this.keysNow() : []);
  }

  *list(): Generator<Match> {
    for (let run = this.page.firstRun; run < this.page.endRun; run++) {
      this.enter(run);
      yield* this.removedIn(run);
    }
    for (const text of this.followed) if (text.added && text.isSelected) yield this.toMatch(text, null);
  }

  /** What the last known version has. */
  private keysNow(): string[] {
    const { page } = this;
    const last = page.knownBefore({ run: page.endRun - 1, version: page.newest.version + 1 })!;
    const state = page.timeline(last.run).states[last.version];
    return [...this.texts.inRun(page.segment, last.run)].flatMap(([key, { states }]) =>
      hasState(states, state) ? [key] : [],
    );
  }

  /** Keeps the texts that are still there, and adds those of this run. */
  private enter(run: number): void {
    const none = noStates(this.page.timeline(run).parents.length);
    const texts = new Map(
      this.followed.filter(({ added }) => added).map((text) => [text.key, { ...text, states: none }]),
    );
    for (const [key, text] of this.texts.inRun(this.page.segment, run))
      if (!this.keptKeys.has(key)) texts.set(key, { added: null, isSelected: false, ...texts.get(key), ...text, key });
    this.followed = [...texts.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  private *removedIn(run: number): Generator<Match> {
    const { call, matcher, range } = this;
    const timeline = this.page.timeline(run);
    const [first, stop] = [range.first(timeline), range.stop(timeline)];
    const credits = this.page.segment.credits(run);
    matcher.matchAll(run);
    for (const [version, state] of timeline.states.entries()) {
      if (state === NO_STATE || (call.options.skipReverted && this.page.segment.reverts.isUndone(run, version)))
        continue;
      call.tick();
      const selects = version >= first && version < stop && matcher.holds(state);
      let edit: MatchEdit | undefined;
      for (const text of this.followed) {
        const isThere = hasState(text.states, state);
        if (isThere !== (text.added !== null)) {
          edit ??= this.describe(run, version, credits);
          if (text.isSelected) yield this.toMatch(text, edit);
          text.added = isThere ? edit : null;
          text.isSelected = false;
        }
        text.isSelected ||= isThere && selects;
      }
    }
  }

  private describe(run: number, version: number, credits: CreditReader): MatchEdit {
    const { page } = this;
    const revisionId = page.revisionIdOf({ run, version });
    return {
      revisionId,
      timestamp: formatTime(page.timeOf({ run, version })),
      contributor: credits.read(version).contributor,
      reverted: page.segment.reverts.isUndone(run, version),
      url: this.call.snapshot.links.diff(page.title, revisionId),
    };
  }

  private toMatch({ text, groups, added }: Followed, removed: MatchEdit | null): Match {
    const { id: pageId, title, namespace } = this.page;
    return { pageId, title, namespace, text, groups, added: added!, removed };
  }
}
