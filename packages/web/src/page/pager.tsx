import type { VNode } from 'preact';
import { number } from './format.js';
import { amended } from './location.js';

interface Props {
  offset: number;
  shown: number;
  pageSize: number;
  hasMore: boolean;
}

export function Pager({ offset, shown, pageSize, hasMore }: Props): VNode | null {
  if (offset === 0 && !hasMore) return null;
  return (
    <nav class="pager" aria-label="More results">
      {offset > 0 && (
        <a class="button" rel="prev" data-to-top href={amended({ offset: Math.max(0, offset - pageSize) || null })}>
          Previous
        </a>
      )}
      <span>
        {number(offset + 1)} to {number(offset + shown)}
      </span>
      {hasMore && (
        <a class="button" rel="next" data-to-top href={amended({ offset: offset + shown })}>
          Next
        </a>
      )}
    </nav>
  );
}
