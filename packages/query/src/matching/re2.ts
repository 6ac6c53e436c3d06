import { createRequire } from 'node:module';

/** Loads the library only now, since most queries have no regular expression. */
export function re2(): typeof import('re2js') {
  return createRequire(import.meta.url)('re2js');
}
