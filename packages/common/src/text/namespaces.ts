import type { Site } from '../format/site.js';
import { decodeReferencesIn } from './escapes.js';
import { tidyTitle } from './title.js';

export const SPECIAL_NAMESPACE = -1;
export const USER_NAMESPACE = 2;
export const FILE_NAMESPACE = 6;
export const TEMPLATE_NAMESPACE = 10;
export const CATEGORY_NAMESPACE = 14;

/** Each has its talk namespace one number up. */
const SUBJECTS = {
  User: 2,
  Project: 4,
  File: 6,
  Image: 6,
  MediaWiki: 8,
  Template: 10,
  Help: 12,
  Category: 14,
  Module: 828,
};
/** The names that MediaWiki understands in every language. */
const CANONICAL = [
  { id: -2, name: 'Media' },
  { id: SPECIAL_NAMESPACE, name: 'Special' },
  { id: 1, name: 'Talk' },
  ...Object.entries(SUBJECTS).flatMap(([name, id]) => [
    { id, name },
    { id: id + 1, name: `${name} talk` },
  ]),
];

const DIRECTION_MARKS = /[\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

/** A title taken apart. */
export interface SplitTitle {
  namespace: number;
  /** The title less its namespace. */
  name: string;
}

/** The dot that `İ` keeps in lower case is dropped, so that Turkish names match as they are typed. */
function keyOf(name: string): string {
  return tidyTitle(name).normalize('NFC').toLowerCase().replaceAll('i\u0307', 'i').replaceAll('ı', 'i');
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A wiki's namespaces, and its way of spelling titles. */
export class Namespaces {
  private readonly ids = new Map<string, number>();

  constructor(private readonly site: Site) {
    for (const { id, name } of [...CANONICAL, ...(site.namespaceAliases ?? []), ...site.namespaces])
      if (name !== '') this.ids.set(keyOf(name), id);
  }

  /** By the wiki's own name for it, an alias or the English name, in any case. */
  idOf(name: string): number | undefined {
    return this.ids.get(keyOf(name));
  }

  /** Empty for the main namespace. */
  nameOf(id: number): string | undefined {
    return id === 0 ? '' : [...this.site.namespaces, ...CANONICAL].find((each) => each.id === id)?.name;
  }

  /** Undefined where the index does not say, as one of format 1 never does. */
  isCaseSensitive(id: number): boolean | undefined {
    return this.site.namespaces.find((each) => each.id === id)?.caseSensitive ?? this.site.caseSensitive;
  }

  /** Takes apart what a link or a person names, dropping what MediaWiki drops. The first letter stays as it is. */
  split(text: string, defaultNamespace = 0): SplitTitle {
    const bare = tidyTitle(text.replace(DIRECTION_MARKS, '').replace(/(?<=.)#.*/s, '')).normalize('NFC');
    const rest = bare.replace(/^: ?/, '');
    const colon = rest.indexOf(':');
    const namespace = colon > 0 ? this.idOf(rest.slice(0, colon)) : undefined;
    if (namespace !== undefined) return { namespace, name: rest.slice(colon + 1).trimStart() };
    return { namespace: rest === bare ? defaultNamespace : 0, name: rest };
  }

  /** The page that the target of a link or a call means. Spellings of one title give equal results. */
  resolve(target: string, defaultNamespace = 0): SplitTitle {
    const { namespace, name } = this.split(decodeReferencesIn(percentDecoded(target)), defaultNamespace);
    return { namespace, name: this.isCaseSensitive(namespace) ? name : this.capitalise(name) };
  }

  join({ namespace, name }: SplitTitle): string {
    return namespace === 0 ? name : `${this.nameOf(namespace)}:${name}`;
  }

  /** A letter without a capital of its own, such as `ß`, stays as it is. */
  capitalise(name: string): string {
    const hasDottedCapital = /^(tr|az|kaa|kk)\b/.test(this.site.language ?? '');
    return name.replace(/^./u, (first) => {
      const capital = first === 'i' && hasDottedCapital ? 'İ' : first.toUpperCase();
      return capital.length === first.length ? capital : first;
    });
  }
}

/** A stored page's title less its namespace, whichever of the namespace's names it has. */
export function withoutNamespace(title: string, namespace: number): string {
  return namespace === 0 ? title : title.slice(title.indexOf(':') + 1);
}
