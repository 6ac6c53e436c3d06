import type { ComponentChildren, VNode } from 'preact';
import type { Failure } from '../api/answers.js';
import type { Remote } from './client.js';
import { href } from './location.js';

export function Notice({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <div class="notice" role="status">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** What the server did not do as it was probably meant. */
export function Notes({ notes }: { notes: string[] }): VNode | null {
  if (notes.length === 0) return null;
  return (
    <div class="notes" role="note">
      {notes.map((note) => (
        <p>{note}</p>
      ))}
    </div>
  );
}

const HEADINGS: Partial<Record<Failure['code'], string>> = {
  USAGE: 'That needs a small change',
  NOT_FOUND: 'Not found',
  BUSY: 'The server is busy',
  TIMEOUT: 'That took too long',
  TOO_LARGE: 'That is too large to show',
  NEEDS_UPGRADE: 'This index needs an upgrade',
};

/** The failures after which asking again would not help. */
const LASTING: Failure['code'][] = ['USAGE', 'NOT_FOUND', 'TOO_LARGE', 'NEEDS_UPGRADE'];

function Problem({ failure, retry }: { failure: Failure; retry(): void }): VNode {
  const { code, error, suggestions = [] } = failure;
  return (
    <div class="notice problem" role="alert">
      <h2>{HEADINGS[code] ?? 'Something went wrong'}</h2>
      <p class="message">{error}</p>
      <div class="actions">
        {suggestions.map((title) => (
          <a class="button" href={href('/page', { title })}>
            <bdi>{title}</bdi>
          </a>
        ))}
        {code === 'NOT_FOUND' && (
          <a class="button" href="/">
            Search the wiki
          </a>
        )}
        {!LASTING.includes(code) && <button onClick={retry}>Try again</button>}
      </div>
    </div>
  );
}

interface LoadedProps<T> {
  remote: Remote<T>;
  /** What is going on, such as "Searching". */
  doing: string;
  class?: string;
  children(data: T): ComponentChildren;
}

/** Shows an answer, or why there is none yet. */
export function Loaded<T>({ remote, doing, class: name = '', children }: LoadedProps<T>): VNode {
  const { data, failure, loading, retry } = remote;
  return (
    <div class={`loaded ${name}`} aria-busy={loading}>
      {failure && <Problem failure={failure} retry={retry} />}
      {data !== undefined && children(data)}
      {loading && data === undefined && (
        <p class="loading" role="status">
          {doing}…
        </p>
      )}
    </div>
  );
}
