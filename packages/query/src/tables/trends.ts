// Several queries' trends side by side, as the command and the HTTP API give them.
import { VedicError } from '@vedic/common';
import type { Trend, TrendOptions, TrendPoint } from '../questions/trend/types.js';
import type { Searching } from '../types.js';
import type { Table } from './csv.js';

export interface Series {
  query: string;
  points: TrendPoint[];
}

/** The first query's trend. If there are others, `series` has them all, and `notes` the notes of all. */
export interface ComparedTrends extends Trend {
  /** The points of each query, if there are several. */
  series?: Series[];
}

/** An error names the query that it is about, since its position would otherwise be taken for one in the first query. */
function comparedTrend(index: Searching, query: string, options: TrendOptions): Trend {
  try {
    return index.trend(query, options);
  } catch (error) {
    if (!(error instanceof VedicError) || error.details.parameter !== 'query') throw error;
    throw new VedicError(error.code, `Cannot compare with ${query}. ${error.message}`, { parameter: 'compare' });
  }
}

export function compareTrends(index: Searching, [query, ...others]: string[], options: TrendOptions): ComparedTrends {
  const first = index.trend(query, options);
  if (others.length === 0) return first;
  const trends = [
    { ...first, query },
    ...others.map((other) => ({ ...comparedTrend(index, other, options), query: other })),
  ];
  return {
    ...first,
    notes: [...new Set(trends.flatMap(({ notes }) => notes))],
    series: trends.map(({ query, points }) => ({ query, points })),
  };
}

/** A record for each period; where there are several queries, for each of them in turn. */
export function trendRecords(
  { points, series }: ComparedTrends,
  { occurrences }: TrendOptions,
): [TrendPoint[], ...Table<TrendPoint>] {
  const columns = ['period', 'pages', ...(occurrences ? ['occurrences'] : [])];
  if (!series) return [points, columns];
  return [series.flatMap(({ query, points }) => points.map((point) => ({ ...point, query }))), [...columns, 'query']];
}
