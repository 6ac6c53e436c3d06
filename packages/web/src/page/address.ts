// Addresses pasted from the wiki. The server reads them; the page only tells which view one belongs in.
import { ask, type Remote, useRemote } from './client.js';
import { href } from './location.js';
import { versionHref } from './wiki.js';

const DIFF = /[?&]diff=|(?::|%3A)(?:Mobile)?Diff\/|ComparePages/i;
const ADDRESS = /^(?:https?:)?\/\/\S+$|[?&](?:oldid|curid)=|(?::|%3A)(?:Permanent|Perma)Link\//i;

export function isAddress(text: string): boolean {
  return ADDRESS.test(text) || DIFF.test(text);
}

export interface Destination {
  title: string;
  /** The view of the page, version or diff. */
  href: string;
}

async function resolve(url: string, signal: AbortSignal): Promise<Destination> {
  if (DIFF.test(url)) {
    const { from, to } = await ask('diff', { url }, signal);
    const against = from && from.revisionId !== to.previousId ? from.revisionId : null;
    return { title: to.title, href: versionHref(to, { view: 'diff', against }) };
  }
  const revision = await ask('revision', { page: url }, signal);
  return { title: revision.title, href: versionHref(revision) };
}

/** Loads nothing unless `text` is an address. */
export function useDestination(text: string): Remote<Destination> {
  return useRemote(isAddress(text) ? href('address', { text }) : null, (signal) => resolve(text, signal));
}
