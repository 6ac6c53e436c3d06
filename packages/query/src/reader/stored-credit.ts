// Format 1 kept only a version's contributor, summary and minor mark. The rest is inferred here.
import { isIP } from 'node:net';
import type { Credit, Format, Timeline } from '@vedic/common';

const JSON_FORMAT = 'application/json';
/** Namespaces from here up belong to extensions, such as Wikibase's items and properties. */
const FIRST_EXTENSION_NAMESPACE = 100;
const JSON_TITLE = /\.json$|^[QPL]\d+$/;

/** MediaWiki itself goes by the title and the namespace, and refuses to save what does not parse. */
function seemsJson({ title, namespace }: Timeline, text: () => string | null): boolean {
  if (namespace < FIRST_EXTENSION_NAMESPACE && !JSON_TITLE.test(title)) return false;
  const source = text() ?? '';
  if (!/^\s*(\{\s*["}]|\[)/.test(source)) return false;
  try {
    JSON.parse(source);
    return true;
  } catch {
    return false;
  }
}

/** The credit as a dump would give it. `text` is called only where that takes a guess. */
export function storedCredit(format: Format, credit: Credit, run: Timeline, text: () => string | null): Credit {
  if (format.hasFullCredits) return credit;
  return {
    ...credit,
    isAddress: isIP(credit.contributor ?? '') !== 0,
    format: seemsJson(run, text) ? JSON_FORMAT : null,
  };
}
