// What comes from a dump is only ever a text node, isolated so that its direction cannot reorder what is around it.
import type { Version } from '@vedic/query';
import type { ComponentChildren, VNode } from 'preact';
import { signed } from './format.js';
import { href, type UrlParameters } from './location.js';

/** How an edit summary names the section that was edited. */
const SECTION = /^\/\*\s*(.*?)\s*\*\/\s*(.*)$/s;

export function editsHref(user: string): string {
  return href('/edits', { user });
}

export function Editor({ name, tabIndex }: { name: string | null | undefined; tabIndex?: number }): VNode {
  if (!name) return <span class="editor missing">a hidden editor</span>;
  return (
    <a class="editor" href={editsHref(name)} title="Their edits" tabIndex={tabIndex}>
      <bdi>{name}</bdi>
    </a>
  );
}

export function Comment({ text }: { text: string | null | undefined }): VNode | null {
  if (!text) return null;
  const [, section, rest] = SECTION.exec(text) ?? [];
  return <bdi class="comment">{section ? `→ ${section}${rest && `: ${rest}`}` : text}</bdi>;
}

/** What the page's history says of an edit, in a few words each. */
export function EditBadges({ edit }: { edit: Pick<Version, 'tokens' | 'change' | 'reverted' | 'revertsTo'> }): VNode {
  const { tokens, change, reverted, revertsTo } = edit;
  return (
    <>
      {tokens === null && <span class="badge">Hidden</span>}
      {reverted && <span class="badge bad">Reverted</span>}
      {revertsTo !== null && !reverted && <span class="badge">Revert</span>}
      {change !== null && (
        <span class={`change ${['loss', '', 'gain'][Math.sign(change) + 1]}`} title="Words gained or lost">
          {signed(change)}
        </span>
      )}
    </>
  );
}

export function WikiLink({ url }: { url: string | null | undefined }): VNode | null {
  if (!url || !/^https?:\/\//i.test(url)) return null;
  return (
    <a class="external" href={url} target="_blank" rel="noopener noreferrer">
      On the wiki
    </a>
  );
}

/** `text` with each of the ordered `[start, end)` ranges marked. */
export function marked(text: string, ranges: [number, number][]): ComponentChildren {
  const pieces: ComponentChildren[] = [];
  let done = 0;
  for (const [start, end] of ranges) {
    if (start < done) continue;
    pieces.push(text.slice(done, start), <mark>{text.slice(start, end)}</mark>);
    done = end;
  }
  return [...pieces, text.slice(done)];
}

export function versionHref(version: { pageId: number; revisionId: number }, more: UrlParameters = {}): string {
  return href('/page', { id: version.pageId, revision: version.revisionId, ...more });
}
