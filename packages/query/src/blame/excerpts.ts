// Cuts the same place out of two versions, one of which has a copy of the text that the other lacks.
import { decodeReferencesIn } from '@vedic/common';
import type { Snippet } from '../details/types.js';
import type { Span } from '../reading/words.js';
import type { Prose } from './prose.js';

/** In tokens: what is shown on each side of a copy, and the most that is shown of a long one. */
const MARGIN = 8;
const MAX_SHOWN = 48;
/** So many tokens in a row tell a place. */
const LANDMARK = 3;
const MAX_STRETCH = 600;

/** How many tokens two versions have in common at their start, and then at their end. */
function commonEnds(a: string[], b: string[]): [number, number] {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  return [head, tail];
}

/** The copy that came or went: one whose neighbours no copy in the other version has, and where the two differ. */
function changedCopy(holder: Prose, copies: Span[], other: Prose, kept: Span[], [from, to]: Span): Span | undefined {
  const setting = ({ terms }: Prose, [start, end]: Span): string =>
    terms.slice(Math.max(0, start - LANDMARK), end + LANDMARK).join(' ');
  const settings = new Set(kept.map((copy) => setting(other, copy)));
  const isNew = (copy: Span): boolean => !settings.has(setting(holder, copy));
  const edited = copies.filter(([start, end]) => start <= to && end >= from);
  return edited.find(isNew) ?? edited[0] ?? copies.find(isNew) ?? copies[0];
}

/** The stretch of `terms[from, to)` that has most of the landmarks of `wanted`, with room for the rest of it. */
function likeliestPlace(wanted: string[], terms: string[], from: number, to: number): Span | undefined {
  const starts = new Map<string, number[]>();
  for (let at = 0; at + LANDMARK <= wanted.length; at++)
    starts.set(wanted[at], [...(starts.get(wanted[at]) ?? []), at]);
  const hits: { at: number; inWanted: number }[] = [];
  for (let at = from; at < to; at++) {
    const isHere = (start: number): boolean =>
      wanted.slice(start, start + LANDMARK).every((term, i) => term === terms[at + i]);
    const inWanted = starts.get(terms[at])?.find(isHere);
    if (inWanted !== undefined) hits.push({ at, inWanted });
  }
  let [first, last] = [0, 0];
  for (let start = 0, end = 0; end < hits.length; end++) {
    while (hits[end].at - hits[start].at > 2 * wanted.length) start++;
    if (end - start > last - first) [first, last] = [start, end];
  }
  // A single landmark is as likely to be chance.
  if (first === last) return undefined;
  return [hits[first].at - hits[first].inWanted, hits[last].at + wanted.length - hits[last].inWanted];
}

function tidy(stretch: string): string {
  const text = stretch.replace(/\s+/g, ' ');
  return text.length > MAX_STRETCH ? `${text.slice(0, MAX_STRETCH).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** The tokens `[from, to)`, of which `copy` is highlighted. */
function excerpt(prose: Prose, isReading: boolean, [from, to]: Span, copy?: Span): Snippet {
  const count = prose.terms.length;
  [from, to] = [Math.max(0, from), Math.min(count, to)];
  const startOf = (token: number): number => (token < count ? prose.spanOf(token)[0] : prose.text.length);
  const endOf = (token: number): number => (token > 0 ? prose.spanOf(token - 1)[1] : 0);
  const spell = (start: number, end: number): string => {
    const stretch = prose.text.slice(start, end);
    // A footnote or a template has left a space before the punctuation that follows it.
    return isReading ? tidy(decodeReferencesIn(stretch)).replace(/ (?=[,.;:](?: |$))/g, '') : tidy(stretch);
  };
  const [start, end] = [from > 0 ? startOf(from) : 0, to < count ? endOf(to) : prose.text.length];
  const [opening, closing] = [from > 0 ? '…' : '', to < count ? '…' : ''];
  const [first, last] = copy ? [Math.max(from, copy[0]), Math.min(to, copy[1])] : [0, 0];
  if (first >= last) return { text: opening + spell(start, end).trim() + closing, highlights: [] };
  const lead = opening + spell(start, startOf(first)).trimStart();
  const upToEnd = lead + spell(startOf(first), endOf(last));
  return { text: upToEnd + spell(endOf(last), end).trimEnd() + closing, highlights: [[lead.length, upToEnd.length]] };
}

/** `holder` has the `copies`, and `other` only those that are `kept`. Returns an excerpt of each, in that order. */
export function excerpts(holder: Prose, copies: Span[], other: Prose, kept: Span[], isReading: boolean): Snippet[] {
  const [head, tail] = commonEnds(holder.terms, other.terms);
  const copy = changedCopy(holder, copies, other, kept, [head, holder.terms.length - tail]);
  const [start, end] = copy ?? [head, head];
  // Of a long copy, the part where the edit begins says most.
  const first = head > start && head < end ? Math.max(start, Math.min(head - MAX_SHOWN / 2, end - MAX_SHOWN)) : start;
  const [from, to] = [Math.max(0, first - MARGIN), Math.min(end, first + MAX_SHOWN) + MARGIN];
  const editEnd = other.terms.length - tail;
  const reach = to - from;
  const place = likeliestPlace(holder.terms.slice(from, to), other.terms, Math.max(0, head - reach), editEnd + reach);
  const whereEditBegins: Span = [head - MARGIN, Math.min(editEnd, head + MAX_SHOWN / 2) + MARGIN];
  return [excerpt(holder, isReading, [from, to], copy), excerpt(other, isReading, place ?? whereEditBegins)];
}
