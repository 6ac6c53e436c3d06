import type { VNode } from 'preact';
import { useApi } from './client.js';
import { indexAt } from './steps.js';
import { startOfMonth } from './time-axis.js';
import { type Scale, TimeChart } from './time-chart.js';

interface Props {
  label: string;
  /** As `2007-06`, without gaps. */
  months: string[];
  /** A value for each month. The first series is drawn as an area, and the others as lines. */
  series: number[][];
  /** As they were typed. */
  at?: string | null;
  from: string | null;
  to: string | null;
  describe(index: number): string;
  onPick(month: string): void;
}

/** The month in which a typed time starts or ends, once the server has read it. */
function useMonth(time: string | null | undefined, edge: 'first' | 'last'): string | undefined {
  return useApi('time', time ? { time } : null).data?.[edge].slice(0, 7);
}

export function MonthChart({ label, months, series, describe, onPick, ...typed }: Props): VNode | null {
  const [at, from, to] = [useMonth(typed.at, 'last'), useMonth(typed.from, 'first'), useMonth(typed.to, 'last')];
  if (months.length === 0) return null;
  const times = months.map((month) => startOfMonth(month));
  const span = { start: times[0], end: startOfMonth(months.at(-1)!, 1) };
  const endOf = (index: number): number => times[index + 1] ?? span.end;
  const inRange = (month: string): boolean => Boolean(from || to) && month >= (from ?? month) && month <= (to ?? month);

  const draw = ({ x, y }: Scale): VNode => {
    const step = (value: number, index: number): string => `V${y(value)}H${Math.round(x(endOf(index)))}`;
    const lines = series.map((values) => `M0 ${y(values[0])}${values.map(step).join('')}`);
    const range = series[0].map((value, i) =>
      inRange(months[i]) ? `M${Math.round(x(times[i]))} ${y(0)}${step(value, i)}V${y(0)}z` : '',
    );
    return (
      <>
        <path class="area" d={`${lines[0]}V${y(0)}H0z`} />
        <path class="area in-range" d={range.join('')} />
        {lines.map((line, index) => (
          <path class={`line series-${index}`} d={line} />
        ))}
      </>
    );
  };

  return (
    <TimeChart
      label={label}
      span={span}
      times={times}
      highest={series.flat().reduce((most, value) => Math.max(most, value), 0)}
      selected={at ? indexAt(times, startOfMonth(at)) : undefined}
      cursorTime={(index) => (times[index] + endOf(index)) / 2}
      describe={describe}
      onPick={(index) => onPick(months[index])}
      draw={draw}
    />
  );
}
