import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { useDraft } from '../hooks.js';
import { amended, href, navigate } from '../location.js';
import { useTitleCompletion } from '../title-completion.js';

export function SearchBox({ url, focused = false }: { url: URL; focused?: boolean }): VNode {
  const searching = url.pathname === '/';
  const [draft, setDraft] = useDraft((searching && url.searchParams.get('q')) || '');
  const input = useRef<HTMLInputElement>(null);
  const completion = useTitleCompletion();

  useEffect(() => {
    if (focused) input.current?.focus();
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    };
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  const submit = (event: Event): void => {
    event.preventDefault();
    completion.suggest('');
    const q = draft.trim();
    if (q) navigate(searching ? amended({ q, offset: null }) : href('/', { q }), { toTop: focused });
  };
  return (
    <form class="search-box" role="search" onSubmit={submit}>
      <input
        ref={input}
        type="search"
        dir="auto"
        aria-label="Search every revision"
        aria-keyshortcuts="/"
        placeholder="Search every revision"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={draft}
        onInput={({ currentTarget: { value } }) => {
          setDraft(value);
          completion.suggest(value);
        }}
        {...completion.attributes}
      />
      <button class="primary" aria-label="Search">
        <svg viewBox="0 0 20 20" width="18" height="18" aria-hidden="true">
          <circle cx="8.5" cy="8.5" r="5.5" />
          <path d="m13 13 4.5 4.5" />
        </svg>
      </button>
      {completion.list}
    </form>
  );
}
