import { addressOf, Namespaces, percentDecoded, SPECIAL_NAMESPACE, tidyTitle, USER_NAMESPACE } from '@vedic/common';
import type { Call } from '../call/call.js';
import { usage } from '../call/options.js';
import { isInRange, rangeOf, type AddressRange } from './addresses.js';
import type { UserName } from './types.js';

/** One of the contributors that were asked for. */
export interface WantedContributor {
  /** Without whatever was pasted around it. */
  name: string;
  /** Null for a name. */
  range: AddressRange | null;
}

/** The title in a pasted address or link, with a special page's target as its subpage. */
function titleIn(typed: string): string {
  const address = typed.replace(/^(?:\/\/)?(?=[\w-]+(?:\.[\w-]+)+\/(?:wiki|w|index\.php)[/?])/, 'https://');
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    return /^\[\[([^|\]]*).*\]\]$/s.exec(typed)?.[1] ?? typed;
  const { pathname, searchParams } = new URL(address);
  const target = searchParams.get('target') ?? searchParams.get('user');
  return target ?? searchParams.get('title') ?? percentDecoded(pathname).replace(/^[^:]*\//, '');
}

function nameIn(typed: string, namespaces: Namespaces): string {
  const title = titleIn(typed.trim());
  const { namespace, name } = namespaces.split(title);
  if (namespace === SPECIAL_NAMESPACE && name.includes('/')) return nameIn(name.replace(/^[^/]*\//, ''), namespaces);
  if (namespace !== USER_NAMESPACE && namespace !== USER_NAMESPACE + 1) return title;
  // A slash starts a subpage, unless it is that of a range.
  return /^[\da-f.:]+[.:][\da-f]*\/\d+$/i.test(name) ? name : name.replace(/\/.*/s, '');
}

/** The contributors that an option names. A hidden name matches nothing. */
export class ContributorFilter {
  readonly wanted: readonly WantedContributor[];
  private readonly namespaces: Namespaces;
  private readonly met = new Set<WantedContributor>();

  constructor(call: Call, users: UserName | UserName[]) {
    this.namespaces = new Namespaces(call.snapshot.site);
    const list = [users].flat();
    if (list.some((user) => typeof user !== 'string' || user.trim() === ''))
      throw usage('user', '"user" must be a name, an IP address or a range of addresses, or a list of those.');
    this.wanted = list.map((user) => {
      const name = this.spelling(nameIn(user.slice(0, 4096), this.namespaces));
      return { name, range: rangeOf(name) };
    });
  }

  /** Null where the option is absent, or an empty list. */
  static of(call: Call, users: UserName | UserName[] | null | undefined): ContributorFilter | null {
    return [users ?? []].flat().length === 0 ? null : new ContributorFilter(call, users!);
  }

  /** Those who have matched nobody so far: worth a note, once all contributors have been tried. */
  get unmatched(): WantedContributor[] {
    return this.wanted.filter((wanted) => !this.met.has(wanted));
  }

  matches(contributor: string | null): boolean {
    if (contributor === null) return false;
    const spelling = this.spelling(contributor);
    const found = this.wanted.filter(({ name, range }) => {
      const address = range && addressOf(contributor);
      return address ? isInRange(address, range) : name === spelling;
    });
    for (const wanted of found) this.met.add(wanted);
    return found.length > 0;
  }

  /** MediaWiki gives every name a capital, even where titles keep their case. Its oldest revisions have names without. */
  spelling(name: string): string {
    return this.namespaces.capitalise(tidyTitle(name.replace(/[\u200e\u200f\u202a-\u202e]/g, '')).normalize('NFC'));
  }
}
