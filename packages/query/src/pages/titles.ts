// The pages that people see above the hits, because their titles have the query's words.
import { Namespaces } from '@vedic/common';
import type { Call } from '../call/call.js';
import { pagesLikeTitle } from '../reader/look-up.js';
import type { Snapshot } from '../reader/snapshot.js';
import { StoredPage } from '../reader/stored-page.js';
import type { Plan } from '../search/plan.js';
import { pageOfLink } from './find-page.js';
import type { PageSet } from './page-set.js';
import { redirectOf } from './redirects.js';
import { titlesAround } from './title-table.js';
import type { TitleMatch } from './types.js';

const MAX_TITLES = 5;
/** Redirects to one page count once, so more than five are looked at. */
const MAX_TRIED = 50;

function scoringWords(plan: Plan): string[] {
  if (plan.kind === 'phrase') return plan.scores ? plan.terms : [];
  return plan.kind === 'all' || plan.kind === 'any' ? plan.of.flatMap(scoringWords) : [];
}

/** The pages that the query names, but for case and accents. The one that is spelt most like it comes first. */
function pagesNamed(snapshot: Snapshot, query: string): StoredPage[] {
  const namespaces = new Namespaces(snapshot.site);
  const typed = query.trim().replace(/^"([^"]*)"$/, '$1');
  const linked = namespaces.join(namespaces.resolve(typed));
  const likeness = ({ title }: StoredPage): number =>
    [title === typed, title === linked, title.toLowerCase() === linked.toLowerCase(), true].indexOf(true);
  return [...new Set([typed, linked])]
    .flatMap((title) => pagesLikeTitle(snapshot, title))
    .sort((a, b) => likeness(a) - likeness(b));
}

/** Articles first, and of those the titles that have the least beside the words. */
function pagesWithWords(snapshot: Snapshot, words: string[]): StoredPage[] {
  if (words.length === 0) return [];
  const { tokenRule } = snapshot.format;
  const hasWords = (key: string): boolean =>
    words.every((word) => key.includes(word)) && words.every(Set.prototype.has, new Set(tokenRule.tokenize(key)));
  return titlesAround(snapshot, words[0], hasWords)
    .map(({ segment, run }) => new StoredPage(segment, run))
    .sort(
      (a, b) => Number(a.namespace !== 0) - Number(b.namespace !== 0) || a.title.length - b.title.length || a.id - b.id,
    );
}

export function titlesFor({ snapshot }: Call, pages: PageSet, query: string, plan: Plan): TitleMatch[] {
  const isWanted = (page: StoredPage): boolean => pages.admits(page) && (pages.page?.id ?? page.id) === page.id;
  const found = [...pagesNamed(snapshot, query), ...pagesWithWords(snapshot, [...new Set(scoringWords(plan))])];
  const matches = new Map<number, TitleMatch>();
  for (const page of found.filter(isWanted).slice(0, MAX_TRIED)) {
    if (matches.size === MAX_TITLES) break;
    const redirect = redirectOf(page);
    const { id, title, namespace } = (redirect && pageOfLink(snapshot, redirect)) || page;
    if (!matches.has(id))
      matches.set(id, { pageId: id, title, namespace, redirectedFrom: id === page.id ? null : page.title });
  }
  return [...matches.values()];
}
