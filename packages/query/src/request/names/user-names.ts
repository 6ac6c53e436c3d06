// In many languages the two user namespaces have a form for each gender (Benutzer, Benutzerin). A dump lists only one,
// though its titles have both. The forms differ only in their endings, which is how they are told here.
import { Namespaces, USER_NAMESPACE } from '@vedic/common';
import type { Snapshot } from '@vedic/segment';
import { prefixKey, titlesStarting } from './title-table.js';

const USER_NAMESPACES = [USER_NAMESPACE, USER_NAMESPACE + 1];
const ENDING = 3;
const SHORTEST_STEM = 4;
/** Articles that merely start with the stem are passed over one by one, up to this many. */
const MAX_PASSED_OVER = 5000;

function stemOf(word: string): string {
  return word.replace(/\(.*/, '').slice(0, Math.max(SHORTEST_STEM, word.replace(/\(.*/, '').length - ENDING));
}

/** The user namespace of which this is a form, if it is one. */
export function userNamespaceLike({ site, format }: Snapshot, prefix: string): number | undefined {
  const wordsOf = (name: string): string[] => format.tokenRule.titleKey(name).split(' ');
  const typed = wordsOf(prefix);
  return USER_NAMESPACES.find((id) => {
    const words = wordsOf(new Namespaces(site).nameOf(id)!);
    const isAlike = (word: string, i: number): boolean =>
      typed[i].startsWith(stemOf(word)) && typed[i].length <= word.length + ENDING;
    return words.length === typed.length && words.every(isAlike);
  });
}

/** Every name that the titles of a namespace start with. */
export function namesInTitles(snapshot: Snapshot, id: number): string[] {
  const own = new Namespaces(snapshot.site).nameOf(id);
  if (own === undefined || !USER_NAMESPACES.includes(id)) return own === undefined ? [] : [own];
  const names = new Set([own]);
  const stem = prefixKey(snapshot, stemOf(own.split(' ')[0]));
  for (let start = stem, steps = 0; steps < MAX_PASSED_OVER; steps++) {
    const [entry] = titlesStarting(snapshot, stem, start);
    if (!entry) break;
    const { title, namespace } = entry.segment.runs.timeline(entry.run);
    const colon = entry.key.indexOf(':');
    if (namespace === id && colon > 0) names.add(title.slice(0, title.indexOf(':')));
    // ";" comes just after ":", so this leaps over the rest of a namespace.
    const isNamespace = namespace !== 0 && colon > 0;
    start = Buffer.concat(isNamespace ? [entry.key.subarray(0, colon), Buffer.from(';')] : [entry.key, Buffer.of(0)]);
  }
  return [...names];
}
