import { undecodedReadingOf } from '@vedic/markup';
import type { StoredPage, VersionPlace } from '@vedic/segment';
import type { CountChange } from '../../scans/changes/count-changes.js';
import { Prose } from '../../scans/changes/prose.js';
import type { Way } from '../../scans/changes/ways.js';
import type { PhraseTools } from '../../scans/reading/phrase-tools.js';
import { isWikitext } from '../../scans/reading/reading-counter.js';
import { StringTokenizer } from '../../scans/reading/string-tokenizer.js';
import { excerpts } from './excerpts.js';
import type { ChangeContext } from './types.js';

/** Enough for the two sides of an edit and its revert, each as source and as reading text. */
const KEPT_TEXTS = 4;

/** Finds the words around changes. */
export class Contexts {
  private recent: { page: StoredPage; key: string; prose: Prose }[] = [];

  constructor(
    private readonly tools: PhraseTools,
    private readonly ways: Way[],
  ) {}

  /** The words are shown as they read, unless the change is only to be seen in the source. */
  of(page: StoredPage, change: CountChange): ChangeContext {
    this.tools.call.tick(change.run / page.segment.runs.count);
    const isAdded = change.after > change.before;
    const previous = page.knownBefore(change);
    for (let at = this.ways.length - 1; ; at--) {
      const { reads, find } = this.ways[at];
      const isReading = reads === 'reading' && isWikitext(page.timeline(change.run));
      const [before, after] = [this.prose(page, previous, isReading), this.prose(page, change, isReading)];
      const [holder, other] = isAdded ? [after, before] : [before, after];
      const [copies, kept] = [find(holder), find(other)];
      if (copies.length <= kept.length && at > 0) continue;
      const [withCopy, without] = excerpts(holder, copies, other, kept, isReading);
      return isAdded ? { before: without, after: withCopy } : { before: withCopy, after: without };
    }
  }

  private prose(page: StoredPage, place: VersionPlace | null, isReading: boolean): Prose {
    const { call, tokenizer, namespaces } = this.tools;
    if (!place) return new Prose('', tokenizer, []);
    const { states, isJson } = page.timeline(place.run);
    const key = `${place.run} ${states[place.version]} ${isReading}`;
    const known = this.recent.find((each) => each.page === page && each.key === key);
    if (known) return known.prose;
    const source = page.textOf(place)!;
    if (isJson) return new Prose(source, new StringTokenizer(call.snapshot.format.tokenRule, true), []);
    const text = isReading ? undecodedReadingOf(source, namespaces).text : source;
    const similar = this.recent.map((each) => each.prose);
    const prose = new Prose(text, tokenizer, similar);
    this.recent = [{ page, key, prose }, ...this.recent].slice(0, KEPT_TEXTS);
    return prose;
  }
}
