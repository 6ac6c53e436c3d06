import { safeLine } from '../terminal/safe-text.js';
import { minute } from '../terminal/units.js';

interface Edit {
  revisionId: number;
  timestamp: string;
  contributor?: string | null;
}

export function contributorOf({ contributor }: Pick<Edit, 'contributor'>): string {
  return safeLine(contributor ?? '(hidden)');
}

/** `2015-09-11 20:14 by Someone, revision 57` */
export function describeEdit(edit: Edit): string {
  const by = edit.contributor === undefined ? '' : ` by ${contributorOf(edit)}`;
  return `${minute(edit.timestamp)}${by}, revision ${edit.revisionId}`;
}
