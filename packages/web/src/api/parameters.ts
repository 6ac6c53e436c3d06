// The parameters that several endpoints share, and what they are to the library.
import { type PageFilter, type PageName, type RevisionName, VedicError } from '@vedic/query';
import type { Fields, Schema } from './schema.js';

export function text(description: string, maxLength = 4096): Schema {
  return { type: 'string', minLength: 1, maxLength, description };
}

export function texts(description: string, maxItems: number): Schema {
  return { type: 'array', items: { type: 'string', minLength: 1, maxLength: 4096 }, maxItems, description };
}

export function time(description: string): Schema {
  return text(
    `${description} As people write it (\`2007\`, \`2007-06\`, \`15 June 2007\`), in UTC unless it has an offset.`,
    64,
  );
}

export function amount(description: string, standard: number, maximum: number): Schema {
  return { type: 'integer', minimum: 0, maximum, default: standard, description };
}

export function id(description: string): Schema {
  return { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER, description };
}

export function flag(description: string, standard = false): Schema {
  return { type: 'boolean', default: standard, description };
}

/** The first is the default. */
export function choice(description: string, ...choices: string[]): Schema {
  return { type: 'string', enum: choices, default: choices[0], description };
}

export function usage(parameter: string, message: string): never {
  throw new VedicError('USAGE', message, { parameter });
}

export interface Paging {
  limit?: number;
  offset?: number;
}

export function paging(records: string, standard: number, maximum: number, farthest = 1e9): Fields<Paging> {
  return {
    limit: amount(`${records} to return.`, standard, maximum),
    offset: amount(`${records} to pass over first.`, 0, farthest),
  };
}

export interface PageParameters {
  page?: string;
  pageId?: number;
}

export const PAGE: Fields<PageParameters> = {
  page: text("The page's title, or its URL on the wiki."),
  pageId: id("The page's id, in place of `page`."),
};

export function pageName({ page, pageId }: PageParameters): PageName | undefined {
  if (page !== undefined && pageId !== undefined) usage('pageId', 'Give "page" or "pageId", not both.');
  return page ?? pageId;
}

export interface FilterParameters extends PageParameters {
  namespace?: string[];
}

export const NAMESPACE = texts('Only pages in these namespaces, by name or number.', 100);
export const FILTER: Fields<FilterParameters> = { ...PAGE, namespace: NAMESPACE };

/** The parameters as the library's options, which name the page and the namespaces otherwise. */
export function optionsOf<Parameters extends FilterParameters>({
  page,
  pageId,
  namespace,
  ...others
}: Parameters): PageFilter & Omit<Parameters, keyof FilterParameters> {
  return { ...others, page: pageName({ page, pageId }), namespaces: namespace };
}

export interface EditParameters {
  from?: string;
  to?: string;
  user?: string[];
}

export const USER = texts('A name, an IP address or a range of them. Repeat it for any of several.', 100);
export const EDIT: Fields<EditParameters> = {
  from: time('Only edits made at this time or later.'),
  to: time('Only edits made at this time or earlier.'),
  user: USER,
};

export interface VersionParameters extends PageParameters {
  revision?: number;
  at?: string;
}

export const VERSION: Fields<VersionParameters> = {
  revision: id('A revision id, in place of a page.'),
  ...PAGE,
  page: text("The page's title, or its URL on the wiki. A permalink names its own version."),
  at: time('The version live at this time, not the newest.'),
};

export function versionName({ revision, at, ...named }: VersionParameters): RevisionName {
  const page = pageName(named);
  if (revision === undefined) return { page: page ?? usage('revision', 'Give "revision", "page" or "pageId".'), at };
  if (page !== undefined || at !== undefined)
    usage('revision', '"revision" names a version by itself. Leave out the page and "at".');
  return revision;
}

/** The query thread applies this one itself, to every `comment` of an answer. */
export interface SummaryParameters {
  summaries?: 'source' | 'reading';
}

export const SUMMARIES: Fields<SummaryParameters> = {
  summaries: choice('Give each `comment` as it was typed, or with the labels of its links.', 'source', 'reading'),
};
