import {
  addressOf,
  Namespaces,
  percentDecoded,
  SPECIAL_NAMESPACE,
  tidyTitle,
  USER_NAMESPACE,
  userNamespaceLike,
} from '@vedic/common';
import type { Call } from '../call.js';
import { usage } from '../options.js';
import type { UserName } from '../types.js';
import { isInRange, rangeOf, type AddressRange } from './addresses.js';
import { readTypedName } from './typed-name.js';

/** One of the contributors that were asked for. */
export interface WantedContributor {
  /** Without whatever was pasted around it. */
  name: string;
  /** Null for a name. */
  range: AddressRange | null;
}

/** A user page or a list of contributions stands for its user. Anything else is a name as it is. */
function nameIn(call: Call, typed: string, namespaces: Namespaces): string {
  const target = /\?(?:.*&)?(?:target|user)=([^&#]+)/.exec(typed)?.[1];
  if (target) return nameIn(call, percentDecoded(target.replaceAll('+', ' ')), namespaces);
  if (!/[:/]|^\[\[/.test(typed) || rangeOf(typed)) return typed;
  const [title = ''] = readTypedName(call, typed).titles;
  const [, prefix = '', rest] = /^([^:]+):(.+)/s.exec(title) ?? [];
  const namespace =
    namespaces.idOf(prefix) ?? userNamespaceLike(call.snapshot.site, call.snapshot.format.tokenRule, prefix);
  if (namespace === SPECIAL_NAMESPACE && rest.includes('/'))
    return nameIn(call, rest.replace(/^[^/]*\//, ''), namespaces);
  if (namespace !== USER_NAMESPACE && namespace !== USER_NAMESPACE + 1) return typed;
  // A slash starts a subpage, unless it is that of a range.
  return /\/\d{1,3}$/.test(rest) && addressOf(rest.replace(/\/\d+$/, '')) ? rest : rest.replace(/\/.*/s, '');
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
      throw usage('user', `${call.name('user')} takes names, IP addresses or ranges of addresses, none of them empty.`);
    this.wanted = list.map((user) => {
      const name = this.spelling(nameIn(call, user.slice(0, 4096).trim(), this.namespaces));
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
