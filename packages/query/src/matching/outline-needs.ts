// The words and parts of words that any match of a pattern has, so that the index can choose the runs to read.
// A pattern sees source and the index sees tokens, so whatever the text around a match could change is left out.
import { MAX_TOKEN_CODE_POINTS, OTHER, type TokenRule } from '@vedic/common';
import type { Snapshot } from '../reader/snapshot.js';
import type { Plan } from '../search/plan.js';
import { membersOf, type CharacterSet, type Choice, type Outline, type Shape } from './outline.js';
import { mayBeInReference } from './reference-names.js';

/** A guess at how many pages it leaves decides which needs are worth their cost. */
interface Need {
  plan: Plan;
  pages: number;
}

const MAX_NEEDS = 3;
const MAX_PHRASE_TERMS = 12;
const MIN_PART_BYTES = 3;
/** Reading so many pages costs less than going through the lexicon for a wildcard. */
const FEW_PAGES = 4;

const UNKNOWN = '\0';
/** A character reference, a JSON escape or the start of either may stand for any character. */
const UNKNOWN_TEXT = /[\0\\]|&#?[a-z\d]*(?:;|(?=[\0\\]|$))/i;
const END_OF_JSON_ESCAPE = /^(?:u[\da-f]{0,4}|[\da-f]{1,4}|[nrt])/i;
const END_OF_REFERENCE = /^#?([a-z\d]*(?:;|$))/i;
/** Marks, and the vowels and finals of Hangul, may merge with the letter before them. */
const JOINS_THE_LETTER_BEFORE = /^[\p{M}\u1160-\u11ff]+/u;
const MAY_JOIN_WHAT_FOLLOWS = /(?:[^\p{M}\p{N}\p{Ideographic}]\p{M}*|\p{M}+)$/u;

/** A character that makes the same tokens as every member of the set does. */
function standIn(set: CharacterSet, rule: TokenRule): string {
  const members = membersOf(set);
  if (!members) return UNKNOWN;
  const characters = members.map((code) => String.fromCodePoint(code));
  const [first] = characters;
  if (members.length === 1) return first;
  const kind = rule.kindOf(members[0]);
  if (members.some((code) => rule.kindOf(code) !== kind)) return UNKNOWN;
  if (kind === OTHER) return /[&#;\\]/.test(characters.join('')) ? UNKNOWN : ' ';
  return characters.every((character) => rule.fold(character) === rule.fold(first)) ? first : UNKNOWN;
}

/** A stretch may start in the middle of an escape, as `nbsp;` and the `nfoo` of `\nfoo` do. */
function withoutEndOfEscape(stretch: string): string {
  return stretch
    .replace(END_OF_JSON_ESCAPE, '')
    .replace(END_OF_REFERENCE, (all, name) => (mayBeInReference(name) ? '' : all));
}

function partNeeds({ counts }: Snapshot, parts: string[]): Need[] {
  const bytes = Buffer.byteLength(parts.join(''));
  if (bytes < MIN_PART_BYTES) return [];
  const plan: Plan = { kind: 'wildcard', parts, scores: false, orCut: parts[0] === '' };
  return [{ plan, pages: counts.pages / (bytes - parts.length + 1) ** 2 }];
}

function phraseNeeds(snapshot: Snapshot, allTerms: string[]): Need[] {
  const terms = allTerms.slice(0, MAX_PHRASE_TERMS);
  if (terms.length === 0) return [];
  const pages = Math.min(...terms.map((term) => snapshot.documentFrequency(term))) / terms.length ** 2;
  return [{ plan: { kind: 'phrase', terms, slop: 0, scores: false }, pages }];
}

/** A stretch has whole tokens in its middle. It may start with the end of one, and end with the start of another. */
function stretchNeeds(snapshot: Snapshot, stretch: string): Need[] {
  // The digit stands for whatever came before, so the first token is the one that may have started earlier.
  const bytes = Buffer.from(`0${withoutEndOfEscape(stretch)}`);
  const tokens = snapshot.format.tokenRule.tokens(bytes);
  const terms: string[] = [];
  while (tokens.next()) terms.push(tokens.term);
  const endsInToken = tokens.end === bytes.length;
  const startOf = (term: string): string => term.replace(MAY_JOIN_WHAT_FOLLOWS, '');

  const first = terms.shift()!;
  const ending = first.slice(1).replace(JOINS_THE_LETTER_BEFORE, '');
  const goesOn = (endsInToken && terms.length === 0) || [...first].length === MAX_TOKEN_CODE_POINTS;
  const last = endsInToken ? terms.pop() : undefined;
  return [
    ...partNeeds(snapshot, goesOn ? ['', startOf(ending), ''] : ['', ending]),
    ...phraseNeeds(snapshot, terms),
    ...partNeeds(snapshot, [startOf(last ?? ''), '']),
  ];
}

function groupOf(kind: 'all' | 'any', needs: Need[]): Plan {
  const plans = [...new Map(needs.map(({ plan }) => [JSON.stringify(plan), plan])).values()];
  return plans.length === 1 ? plans[0] : { kind, of: plans };
}

function bestOf(needs: Need[]): Need | null {
  const best = needs.sort((a, b) => a.pages - b.pages).slice(0, MAX_NEEDS);
  return best.length > 0 ? { plan: groupOf('all', best), pages: best[0].pages } : null;
}

function shapeNeed(snapshot: Snapshot, shape: Shape): Need | null {
  const text = shape.map((set) => standIn(set, snapshot.format.tokenRule)).join('');
  const needs = text.split(UNKNOWN_TEXT).flatMap((stretch) => stretchNeeds(snapshot, stretch));
  const phrases = needs.filter(({ plan }) => plan.kind === 'phrase');
  return bestOf(phrases.some(({ pages }) => pages <= FEW_PAGES) ? phrases : needs);
}

function choiceNeeds(snapshot: Snapshot, choice: Choice): Need[] {
  const needs = choice.map((shape) => shapeNeed(snapshot, shape));
  if (!needs.every((need) => need !== null)) return [];
  return [{ plan: groupOf('any', needs), pages: needs.reduce((sum, { pages }) => sum + pages, 0) }];
}

/** Null where there is nothing to go by. */
export function needsOf(snapshot: Snapshot, outline: Outline): Plan | null {
  return bestOf(outline.flatMap((choice) => choiceNeeds(snapshot, choice)))?.plan ?? null;
}
