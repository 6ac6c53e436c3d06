import type { RevisionInfo } from '../../request/answer-types.js';
import type { WithNotes } from '../../request/types.js';

export interface Revision extends RevisionInfo, WithNotes {
  /** Null where the text is hidden or missing in the dump. */
  text: string | null;
}
