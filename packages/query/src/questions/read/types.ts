import type { Reading } from '@vedic/markup/types';

export interface ReadingOptions {
  /** The text is an edit summary, in which only links are markup. */
  summary?: boolean;
}

export interface Reader {
  /** What a reader sees of some wikitext of this wiki, and where in the source the rest is. */
  read(wikitext: string, options?: ReadingOptions): Reading;
}
