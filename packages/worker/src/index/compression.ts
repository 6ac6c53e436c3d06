import { MAX_STORE_BLOCK_BYTES } from '@vedic/common';

const KIB = 1024;

/** How a store is cut and compressed. Readers need none of this. */
export interface Compression {
  /** Brotli's, and that for a block which ends at `maxPages`. */
  quality: number;
  shortPagesQuality: number;
  /** A block ends with the page that brings it to so many bytes or pages, or else at `maxBytes`. */
  usualBytes: number;
  maxPages: number;
  maxBytes: number;
}

/** Short pages have little in common, so more of them in a block, or a higher quality, would only cost time. */
const MAX_PAGES = 512;

export const FOR_ANY_SIZE = {
  texts: {
    quality: 4,
    shortPagesQuality: 3,
    usualBytes: 256 * KIB,
    maxPages: MAX_PAGES,
    maxBytes: MAX_STORE_BLOCK_BYTES,
  },
  credits: { quality: 5, shortPagesQuality: 5, usualBytes: 64 * KIB, maxPages: 4 * MAX_PAGES, maxBytes: 128 * KIB },
};

/** All the text of a small index takes little time to compress well, and a reader can keep most of it unpacked. */
export const FOR_SMALL_INDEX = {
  texts: {
    quality: 5,
    shortPagesQuality: 5,
    usualBytes: 512 * KIB,
    maxPages: MAX_PAGES,
    maxBytes: MAX_STORE_BLOCK_BYTES,
  },
  credits: { quality: 6, shortPagesQuality: 6, usualBytes: 256 * KIB, maxPages: MAX_PAGES, maxBytes: 256 * KIB },
};
