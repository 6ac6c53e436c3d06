import type { SearchResult } from '@vedic/query';
import type { ComparedTrends } from '@vedic/query/tables';
import type { VNode } from 'preact';
import { AskForm } from '../ask-form.js';
import { type Remote, useApi } from '../client.js';
import { isOn, Segments } from '../controls.js';
import { ExportLink } from '../export-link.js';
import { counted, month, number } from '../format.js';
import { amended, navigate } from '../location.js';
import { MonthChart } from '../month-chart.js';
import { Loaded, Notes } from '../states.js';
import { questionOf } from './results.js';
import { scopeOf } from './scope.js';
import { setScope } from './time-control.js';

const MEASURES = { pages: 'Pages', occurrences: 'Occurrences' };
type Measure = keyof typeof MEASURES;
/** As many as the style sheet has lines for. */
const MOST_QUERIES = 5;

/** The search's query over time, beside any others that it is compared with. */
export function TrendCard({ query, search }: { query: URLSearchParams; search: Remote<SearchResult> }): VNode | null {
  const { q, namespace, skipReverted } = questionOf(query);
  const others = query.getAll('vs').slice(0, MOST_QUERIES - 1);
  const queries = [q, ...others];
  const occurrences = isOn(query, 'occurrences');
  const filters = { namespace, skipReverted, occurrences };
  // The trend is asked for only once the first hits have come, so that it does not slow them.
  const trends = useApi('trend', search.data ? { q: queries, ...filters } : null);
  if (search.failure) return null;

  const measure = occurrences ? 'occurrences' : 'pages';
  const label = `${occurrences ? 'Occurrences' : 'Matching pages'} over time`;
  // The search may have the same note with more advice at its end, since it has more options.
  const newNotes = trends.data?.notes.filter((note) => !search.data?.notes.some((each) => each.startsWith(note))) ?? [];
  return (
    <section class="card chart-card">
      <div class="heading">
        <h2>{label}</h2>
        <span class="hint">Pick a month to search as of then</span>
      </div>
      <Loaded remote={trends} doing="Counting" class="trend">
        {(data) => <Chart label={label} trends={data} measure={measure} query={query} />}
      </Loaded>
      {!search.loading && !trends.loading && <Notes notes={newNotes} />}
      {others.length > 0 && <Legend queries={queries} />}
      <div class="trend-controls">
        <Segments
          label="What to count"
          options={MEASURES}
          value={measure}
          onChange={(chosen) => navigate(amended({ occurrences: chosen === 'pages' ? null : 1 }))}
        />
        {queries.length < MOST_QUERIES && (
          <AskForm
            key={others.length}
            label="Compare with another query"
            action="Add"
            target={(added) => amended({ vs: [...others, added] })}
          />
        )}
        <ExportLink table="trend" request={{ q: queries, ...filters }} label="Export chart" />
      </div>
    </section>
  );
}

function Chart(props: { label: string; trends: ComparedTrends; measure: Measure; query: URLSearchParams }): VNode {
  const { label, trends, measure, query } = props;
  const months = trends.points.map(({ period }) => period);
  const series = (trends.series ?? [trends]).map(({ points }) => points.map((point) => point[measure] ?? point.pages));
  const { at, from, to, latest } = scopeOf(query);
  const describe = (index: number): string => {
    const values = series.map((each) => each[index]);
    const last = counted(values.pop()!, measure === 'pages' ? 'page' : 'occurrence');
    return `End of ${month(months[index])}: ${[...values.map(number), last].join(' · ')}`;
  };
  return (
    <MonthChart
      {...{ label, months, series, from, to, describe }}
      at={latest ? months.at(-1) : at}
      onPick={(picked) => setScope({ at: picked })}
    />
  );
}

function Legend({ queries }: { queries: string[] }): VNode {
  const without = (index: number): string => amended({ vs: queries.filter((_, i) => i > 0 && i !== index) });
  return (
    <ol class="series">
      {queries.map((text, index) => (
        <li>
          <svg width="26" height="10" aria-hidden="true">
            <path class={`line series-${index}`} d="M0 5H26" />
          </svg>
          <bdi>{text}</bdi>
          {index > 0 && (
            <a href={without(index)} aria-label={`Remove ${text} from the chart`}>
              ×
            </a>
          )}
        </li>
      ))}
    </ol>
  );
}
