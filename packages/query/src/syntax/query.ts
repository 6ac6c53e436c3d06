// A parsed query, which does not depend on any index. docs/searching.md has the syntax.

/** Where words are looked for. */
export type Field = 'source' | 'title';

export type Clause =
  /** A word is a phrase of one. `quoted` is what stood in its quotes. */
  | { kind: 'phrase'; field: Field; terms: string[]; slop: number; quoted?: string }
  | { kind: 'wildcard'; field: Field; parts: string[] }
  /** Not yet checked. Without `flags` it was never closed. */
  | { kind: 'regex'; field: Field; source: string; flags?: string; position: number }
  | { kind: 'exact' | 'reads' | 'prefix'; text: string }
  | { kind: 'link'; keyword: LinkKeyword; titles: string[] };

export type Query = Clause | { kind: 'all' | 'any'; of: Query[] } | { kind: 'not'; of: Query; position: number };

export const KEYWORDS = ['insource', 'intitle', 'exact', 'reads', 'prefix', 'hastemplate', 'incategory', 'linksto'];

export type LinkKeyword = 'hastemplate' | 'incategory' | 'linksto';
