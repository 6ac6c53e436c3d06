import type { Stats } from '@vedic/query';
import type { VNode } from 'preact';
import { DateField, DateRange, refine, Segments } from '../controls.js';
import { LABELS, MODES } from '../labels.js';
import { ALL_HISTORY, modeOf, scopeOf, type UrlScope } from './scope.js';

export function setScope(scope: Partial<UrlScope>): void {
  refine({ ...ALL_HISTORY, ...scope });
}

export function TimeControl({ query, stats }: { query: URLSearchParams; stats: Stats }): VNode {
  const scope = scopeOf(query);
  const mode = modeOf(scope);
  const first = stats.firstTimestamp?.slice(0, 10);
  const last = scope.at ?? scope.to ?? stats.lastTimestamp?.slice(0, 10);
  const startingScopes = { all: {}, at: { at: last }, range: { from: first, to: last }, latest: { latest: 'true' } };
  return (
    <div class="time-control">
      <Segments
        label="Which versions to search"
        options={MODES}
        value={mode}
        onChange={(name) => setScope(startingScopes[name])}
      />
      {mode === 'at' && <DateField label={LABELS.at} value={scope.at} onChange={(at) => setScope({ at })} />}
      {mode === 'range' && <DateRange query={query} />}
    </div>
  );
}
