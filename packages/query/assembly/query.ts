// The query that the kernel is working on, as the host has spelt it out.
import { IntList } from '../../common/assembly/lists';
import { Term, TermList } from './term';

/** In place of a group's number: a phrase that excludes, and the sketch of one that every match has. */
export const EXCLUDED = -1;
export const SKETCH = -2;

@unmanaged
export class Phrase {
  group: i32 = 0;
  /** By word: its term's number, or 0 for any token. */
  pattern: IntList = new IntList();
  /** Its distinct terms. */
  terms: TermList = new TermList();
}

/** Terms and phrases are kept from query to query, with their buffers. */
const termPool = new TermList();
const phrasePool = new IntList();

export let termCount = 0;
/** The terms that score are the first ones. */
export let scoringCount = 0;
/** Terms that every match has, the rarest first. */
export const required = new TermList();
/** The same terms, in the order in which a single state is checked for them. */
export const trialOrder = new TermList();
/** Phrases come by group, and then the others. */
export let phraseCount = 0;
export let hasChoices = false;
export let hasPhrases = false;

export function termAt(index: i32): Term {
  return termPool.at(index);
}

export function phraseAt(index: i32): Phrase {
  return changetype<Phrase>(phrasePool.items[index]);
}

/** One past the last phrase of the group that starts at this one. */
export function groupEnd(first: i32): i32 {
  let end = first + 1;
  while (end < phraseCount && phraseAt(end).group === phraseAt(first).group) end++;
  return end;
}

export function startQuery(scoringTerms: i32): void {
  termCount = phraseCount = 0;
  scoringCount = scoringTerms;
  hasChoices = hasPhrases = false;
  required.clear();
  trialOrder.clear();
}

export function addTerm(weight: f64, postings: i32, listStart: f64, listEnd: f64, skipRows: f64): void {
  if (termCount === termPool.length) termPool.push(new Term());
  const term = termAt(termCount++);
  term.number = termCount;
  term.weight = weight;
  term.open(postings, listStart as u64, listEnd as u64, skipRows as u64);
}

export function addRequired(number: i32): void {
  required.push(termAt(number - 1));
  trialOrder.push(termAt(number - 1));
}

export function addPhrase(group: i32): void {
  if (phraseCount === phrasePool.length) phrasePool.push(changetype<i32>(new Phrase()));
  hasChoices = hasChoices || (group >= 0 && phraseCount > 0 && phraseAt(phraseCount - 1).group === group);
  const phrase = phraseAt(phraseCount++);
  phrase.group = group;
  phrase.pattern.length = 0;
  phrase.terms.clear();
}

export function addWord(number: i32): void {
  const phrase = phraseAt(phraseCount - 1);
  let isNew = number > 0;
  for (let i = 0; i < phrase.pattern.length; i++) isNew = isNew && phrase.pattern.items[i] !== number;
  if (isNew) phrase.terms.push(termAt(number - 1));
  phrase.pattern.push(number);
  hasPhrases = hasPhrases || phrase.pattern.length > 1;
}

export function rewind(): void {
  for (let i = 0; i < termCount; i++) termAt(i).rewind();
}
