import type { Version } from '@vedic/query';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { counted, minute } from '../format.js';
import { DAY_MS } from '../time-axis.js';
import { type Scale, TimeChart } from '../time-chart.js';

interface Props {
  versions: Version[];
  selected: number | undefined;
  onPick(index: number): void;
}

export function LengthChart({ versions, selected, onPick }: Props): VNode {
  const shape = useMemo(() => {
    const times = versions.map(({ timestamp }) => Date.parse(timestamp));
    // The last version needs some width of its own, to be seen and picked.
    const span = { start: times[0], end: times.at(-1)! + ((times.at(-1)! - times[0]) / 40 || DAY_MS) };
    // Vandalism can blank a page or make it a hundred times as long, so reverted versions do not set the scale.
    const highest = versions.reduce((most, { tokens, reverted }) => (reverted ? most : Math.max(most, tokens ?? 0)), 0);

    const draw = ({ x, y }: Scale): VNode => {
      const levels = new Map<number, number>();
      const reverts = new Map<number, number>();
      versions.forEach(({ tokens, reverted }, index) => {
        const column = Math.round(x(times[index]));
        if (reverted) reverts.set(column, (reverts.get(column) ?? 0) + 1);
        else if (tokens !== null) levels.set(column, y(tokens));
      });
      const line = `M0 ${levels.get(0) ?? y(0)}${[...levels].map(([column, level]) => `H${column}V${level}`).join('')}H${x(span.end)}`;
      const most = Math.max(...reverts.values());
      const tick = ([column, count]: number[]): string => `M${column + 0.5} ${y(0)}v-${2 + (10 * count) / most}`;
      return (
        <>
          <path class="area" d={`${line}V${y(0)}H0z`} />
          <path class="line" d={line} />
          <path class="reverts" d={[...reverts].map(tick).join('')} />
        </>
      );
    };
    return { times, span, highest, draw };
  }, [versions]);

  const describe = (index: number): string => {
    const { timestamp, tokens } = versions[index];
    return `${minute(timestamp)}: ${tokens === null ? 'text hidden' : counted(tokens, 'word')}`;
  };
  return (
    <div class="length">
      <TimeChart label="Length in words over time" selected={selected} describe={describe} onPick={onPick} {...shape} />
      <p class="legend" aria-hidden="true">
        <span class="words">Length in words</span>
        {versions.some(({ reverted }) => reverted) && <span class="undone">Reverted edits</span>}
      </p>
    </div>
  );
}
