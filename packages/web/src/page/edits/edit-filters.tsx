import type { Stats } from '@vedic/query';
import type { VNode } from 'preact';
import { DateRange, NamespaceChoice, refine, TextField } from '../controls.js';
import { LABELS } from '../labels.js';

const FIELDS = [
  ['user', 'Name, address or range'],
  ['page', 'Title or URL'],
  ['summary', 'Words'],
  ['added', 'A phrase'],
  ['removed', 'A phrase'],
] as const;

export function EditFilters({ query, stats }: { query: URLSearchParams; stats: Stats }): VNode {
  return (
    <div class="edit-filters" role="search" aria-label="Which edits">
      <div class="fields">
        {FIELDS.map(([name, placeholder]) => (
          <TextField
            label={LABELS[name]}
            placeholder={placeholder}
            value={query.get(name)}
            onChange={(text) => refine({ [name]: text })}
          />
        ))}
      </div>
      <div class="controls">
        <DateRange query={query} />
        <NamespaceChoice query={query} stats={stats} />
      </div>
    </div>
  );
}
