import { Namespaces, stemOf, USER_NAMESPACES } from '@vedic/common';
import type { Snapshot } from '@vedic/segment';
import { prefixKey, titlesStarting } from './title-table.js';

/** Articles that merely start with the stem are passed over one by one, up to this many. */
const MAX_PASSED_OVER = 5000;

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
