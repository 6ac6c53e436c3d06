import { createRequire } from 'node:module';

let library: typeof import('fastest-levenshtein') | undefined;

/** Loads its library only now, since only a mistake needs it. */
export function editDistance(a: string, b: string): number {
  library ??= createRequire(import.meta.url)('fastest-levenshtein') as typeof import('fastest-levenshtein');
  return library.distance(a, b);
}

/** The name that a mistyped one probably stands for. */
export function nearest(typed: string, names: string[]): string | undefined {
  const [best] = names
    .map((name) => ({ name, edits: editDistance(typed.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return best?.edits <= Math.ceil(typed.length / 4) ? best.name : undefined;
}
