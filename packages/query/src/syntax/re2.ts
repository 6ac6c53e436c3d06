import { createRequire } from 'node:module';

let library: typeof import('re2js') | undefined;

/** Loads the library only now, since most queries have no regular expression. */
export function re2(): typeof import('re2js') {
  return (library ??= createRequire(import.meta.url)('re2js') as typeof import('re2js'));
}
