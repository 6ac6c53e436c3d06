import type { Stats } from '@vedic/query';
import type { VNode } from 'preact';
import { DateRange, NamespaceChoice, refine } from '../controls.js';
import { useDraft } from '../hooks.js';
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
          <Filter name={name} label={LABELS[name]} placeholder={placeholder} value={query.get(name) ?? ''} />
        ))}
      </div>
      <div class="controls">
        <DateRange query={query} />
        <NamespaceChoice query={query} stats={stats} />
      </div>
    </div>
  );
}

function Filter({
  name,
  label,
  placeholder,
  value,
}: Record<'name' | 'label' | 'placeholder' | 'value', string>): VNode {
  const [draft, setDraft] = useDraft(value);
  return (
    <label>
      {label}
      <input
        dir="auto"
        placeholder={placeholder}
        autocomplete="off"
        value={draft}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onChange={(event) => refine({ [name]: event.currentTarget.value.trim() })}
      />
    </label>
  );
}
