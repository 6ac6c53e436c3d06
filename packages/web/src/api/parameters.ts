// Turns the declarations of options into the parameters of a URL, and the parameters of a request back into options.
import type { Option } from '@vedic/query/options';
import { usage } from './failure.js';

export type Options = Record<string, Option>;

/** The part of JSON Schema that parameters use. */
export interface Schema {
  type: string;
  description?: string;
  enum?: readonly string[];
  default?: string | number | boolean;
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  items?: Schema;
  maxItems?: number;
}

/** The parameters that an option becomes. */
export type ParameterOf<Name> = Name extends 'namespaces' ? 'namespace' : Name extends 'page' ? Name | 'pageId' : Name;

const TEXT: Schema = { type: 'string', minLength: 1, maxLength: 4096 };
const ID: Schema = { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };

const HINTS: Partial<Record<Option['kind'], string>> = {
  time: ' Write it as people do (`2007`, `2007-06`, `15 June 2007`), in UTC unless it has an offset.',
  page: ' Give its title, or its URL on the wiki.',
  namespaces: ' Repeat it for any of several.',
  users: ' Repeat it for any of several.',
};

function schemaOf({ kind, choices, default: standard, http = {} }: Option): Schema {
  switch (kind) {
    case 'switch':
      return { type: 'boolean', default: http.default ?? false };
    case 'count':
    case 'milliseconds':
      return { type: 'integer', minimum: 0, maximum: http.maximum ?? 1e9, default: http.default ?? standard };
    case 'id':
      return ID;
    case 'choice':
      return { type: 'string', enum: choices, default: standard };
    case 'time':
      return { ...TEXT, maxLength: 64 };
    case 'text':
    case 'page':
      return TEXT;
    default:
      return { type: 'array', items: TEXT, maxItems: http.maximum ?? 100 };
  }
}

const RENAMED: Record<string, string> = { query: 'q', compare: 'q', namespaces: 'namespace' };

export function parameterName(option: string): string {
  return RENAMED[option] ?? option;
}

export function parametersFor(options: Options): Record<string, Schema> {
  const parameters: Record<string, Schema> = {};
  for (const [name, option] of Object.entries(options)) {
    parameters[parameterName(name)] = {
      ...schemaOf(option),
      description: `${option.about}.${HINTS[option.kind] ?? ''}`,
    };
    // A URL has only text, in which an id could not be told from a title such as "1984".
    if (option.kind === 'page') parameters.pageId = { ...ID, description: "The page's id, in place of `page`." };
  }
  return parameters;
}

export function optionsOf({ page, pageId, namespace, ...others }: Record<string, unknown>): Record<string, unknown> {
  if (page !== undefined && pageId !== undefined)
    usage('pageId', 'Name the page by its title ("page") or by its id ("pageId"), not by both.');
  return { ...others, page: page ?? pageId, namespaces: namespace };
}
