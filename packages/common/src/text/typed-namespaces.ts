// Namespaces as people type them, for a build and for a question alike.
import { VedicError } from '../errors.js';
import type { Site } from '../format/site.js';
import { Namespaces, USER_NAMESPACE } from './namespaces.js';
import { nearest } from './nearest.js';
import type { TokenRule } from './tokenizer.js';

/** What people call the namespace that has no name. */
const MAIN = /^\(?(main|articles?|)\)?$/i;

export const USER_NAMESPACES = [USER_NAMESPACE, USER_NAMESPACE + 1];
const LONGEST_ENDING = 3;
const SHORTEST_STEM = 4;

/** A word of a namespace's name, without the ending that may change with gender. */
export function stemOf(word: string): string {
  const bare = word.replace(/\(.*/, '');
  return bare.slice(0, Math.max(SHORTEST_STEM, bare.length - LONGEST_ENDING));
}

/**
 * The user namespace of which `name` is a form, if any. In many languages these have a form for each gender (Benutzer,
 * Benutzerin), and a dump lists only one. The forms differ only in their endings.
 */
export function userNamespaceLike(site: Site, rule: TokenRule, name: string): number | undefined {
  const wordsOf = (text: string): string[] => rule.titleKey(text).split(' ');
  const typed = wordsOf(name);
  return USER_NAMESPACES.find((id) => {
    const words = wordsOf(new Namespaces(site).nameOf(id)!);
    const isAlike = (word: string, i: number): boolean =>
      typed[i].startsWith(stemOf(word)) && typed[i].length <= word.length + LONGEST_ENDING;
    return words.length === typed.length && words.every(isAlike);
  });
}

export function namespaceNames(site: Site): string[] {
  return ['Main', ...site.namespaces.filter(({ id }) => id > 0).map(({ name }) => name)];
}

function refusal(message: string): VedicError {
  return new VedicError('USAGE', message, { parameter: 'namespaces' });
}

function namespaceId(given: number | string, site: Site | null, rule: TokenRule): number | null {
  if (typeof given === 'number') return given;
  const text = given.trim().replace(/:$/, '');
  if (/^-?\d+$/.test(text)) return Number(text);
  if (!site) return null;
  const id = new Namespaces(site).idOf(text) ?? (MAIN.test(text) ? 0 : userNamespaceLike(site, rule, text));
  if (id !== undefined) return id;
  const meant = nearest(text, namespaceNames(site));
  const advice = meant ? `Did you mean "${meant}"?` : `It has ${namespaceNames(site).join(', ')}.`;
  throw refusal(`This wiki has no namespace "${text.slice(0, 100)}". ${advice}`);
}

/** The distinct ids that the option `namespaces` names. While there is no site to ask, names are left out. */
export function namespaceIds(
  option: Iterable<number | string> | null | undefined,
  site: Site | null,
  rule: TokenRule,
): number[] {
  if (option === undefined || option === null) return [];
  const list = typeof option !== 'string' && Symbol.iterator in Object(option) ? [...option] : [option as string];
  if (!list.every((each) => Number.isInteger(each) || typeof each === 'string'))
    throw refusal('"namespaces" must be a list of namespace names or numbers, such as 0 for articles.');
  return [...new Set(list.flatMap((each) => namespaceId(each, site, rule) ?? []))];
}
