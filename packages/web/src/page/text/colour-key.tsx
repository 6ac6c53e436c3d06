import type { VNode } from 'preact';
import { counted, percent } from '../format.js';
import { amended, navigate } from '../location.js';
import { Editor } from '../wiki.js';
import { type Colouring, type Group, toneOf } from './colouring.js';

function light(key: string | null): void {
  navigate(amended({ lit: key }), { replace: true });
}

function nameOf({ label }: Group): string {
  return label ?? 'Hidden editors';
}

/** Says what each colour stands for and its share of the words. Choosing one lights up its words. */
export function ColourKey({ colouring, lit }: { colouring: Colouring; lit: Group | undefined }): VNode {
  const others = colouring.groups.filter(({ number }) => number === undefined);
  return (
    <div class="colour-key" role="group" aria-label="Light up the words of">
      {colouring.groups
        .filter(({ number }) => number !== undefined)
        .map((group) => (
          <button
            class={toneOf(colouring, group)}
            data-number={group.number}
            aria-pressed={group === lit}
            onClick={() => light(group === lit ? null : group.key)}
          >
            <bdi>{nameOf(group)}</bdi> <span class="share">{percent(group.share)}</span>
          </button>
        ))}
      {others.length > 0 && (
        <select
          aria-label="Other contributors"
          value={lit && others.includes(lit) ? lit.key : ''}
          onChange={(event) => light(event.currentTarget.value)}
        >
          <option value="">{counted(others.length, 'other')}</option>
          {others.map((group) => (
            <option value={group.key}>{`\u2068${nameOf(group)}\u2069 ${percent(group.share)}`}</option>
          ))}
        </select>
      )}
      {lit && colouring.by === 'author' && (
        <span class="hint">
          Underlined: the words of <Editor name={lit.label} />
        </span>
      )}
    </div>
  );
}
