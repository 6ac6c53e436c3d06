import type { SearchResult, Stats, TitleMatch } from '@vedic/query';
import type { VNode } from 'preact';
import { useDestination } from '../address.js';
import type { Request } from '../client.js';
import { Choice, isOn } from '../controls.js';
import { ExportLink } from '../export-link.js';
import { counted } from '../format.js';
import { amended, href } from '../location.js';
import { Pager } from '../pager.js';
import { Notice } from '../states.js';
import { spanOf } from '../time-axis.js';
import { HitCard } from './hit-card.js';
import { ALL_HISTORY, describeScope, modeOf, scopeOf } from './scope.js';

export const PAGE_SIZE = 10;
/** A clause that matches many different texts. */
const PATTERN = /insource:\/|\*/i;
const ORDERS = [
  ['', 'Best match'],
  ['oldest', 'Oldest match'],
  ['newest', 'Newest match'],
];

interface Props {
  result: SearchResult;
  /** The same search with an exact count, once that has come. */
  tally: SearchResult;
  query: URLSearchParams;
  stats: Stats;
}

/** What decides which pages match. */
export function questionOf(query: URLSearchParams): Request<'search'> & { q: string } {
  return {
    q: query.get('q')!,
    ...scopeOf(query),
    namespace: query.getAll('namespace'),
    skipReverted: !isOn(query, 'reverted'),
    gone: isOn(query, 'gone') || null,
  };
}

export function Results({ result, tally, query, stats }: Props): VNode {
  const { hits } = result;
  const offset = Number(query.get('offset'));
  const hasMore = tally.totalIsExact ? offset + hits.length < tally.total : hits.length === PAGE_SIZE;
  return (
    <>
      <Titles titles={result.titles} q={query.get('q')!} />
      {hits.length > 0 && <Tally tally={tally} query={query} />}
      <OnlyReverted tally={tally} />
      {hits.length === 0 ? (
        !(tally.onlyReverted && offset === 0) && <NoHits query={query} />
      ) : (
        <div>
          <ol class="stack">
            {hits.map((hit) => (
              <HitCard key={hit.pageId} hit={hit} span={spanOf(stats)} />
            ))}
          </ol>
          <Pager offset={offset} shown={hits.length} pageSize={PAGE_SIZE} hasMore={hasMore} />
        </div>
      )}
    </>
  );
}

/** The pages that the query names, by their title or by a pasted address. */
function Titles({ titles, q }: { titles: TitleMatch[]; q: string }): VNode | null {
  const { data: pasted, loading } = useDestination(q);
  if (titles.length === 0 && !pasted) return null;
  return (
    <nav class="titles" aria-label="Pages with this title">
      <span class="hint">Go to</span>
      {pasted && !loading && (
        <a class="button" href={pasted.href}>
          <bdi>{pasted.title}</bdi> <span class="hint">at this address</span>
        </a>
      )}
      {titles.map(({ pageId, title, redirectedFrom }) => (
        <a class="button" href={href('/page', { id: pageId })}>
          <bdi>{title}</bdi>
          {redirectedFrom && (
            <span class="hint">
              {' '}
              from <bdi>{redirectedFrom}</bdi>
            </span>
          )}
        </a>
      ))}
    </nav>
  );
}

function Tally({ tally, query }: Pick<Props, 'tally' | 'query'>): VNode {
  const question = questionOf(query);
  // Blame takes one phrase, so it is offered only where the query reads as one.
  const [, quoted, word] = /^(?:(?:reads:)?["“]([^"“”]+)["”]|([^\s"“”:*]+))$/.exec(question.q) ?? [];
  const phrase = quoted ?? word;
  return (
    <div class="tally">
      <h1 aria-live="polite">
        <strong>
          {!tally.totalIsExact && 'At least '}
          {counted(tally.total, 'page')}
        </strong>{' '}
        matched {describeScope(scopeOf(query))}
        {question.gone && ', and no longer'}
      </h1>
      {phrase && <a href={href('/blame', { text: phrase })}>Who wrote this?</a>}
      <ExportLink table="search" request={{ ...question, sort: query.get('sort') }} />
      {PATTERN.test(question.q) && <ExportLink table="matches" request={question} label="Export matches" />}
      <Choice name="sort" label="Order" options={ORDERS} value={query.get('sort')} />
    </div>
  );
}

function OnlyReverted({ tally: { onlyReverted, total, totalIsExact } }: Pick<Props, 'tally'>): VNode | null {
  if (!onlyReverted) return null;
  return (
    <p class="only-reverted">
      {!totalIsExact && 'At least '}
      {counted(onlyReverted, total > 0 ? 'more page' : 'page')} matched only in edits that were reverted.{' '}
      <a href={amended({ reverted: 1, offset: null })}>Include reverted edits</a>
    </p>
  );
}

function NoHits({ query }: Pick<Props, 'query'>): VNode {
  const scope = scopeOf(query);
  if (Number(query.get('offset')) > 0) {
    return (
      <Notice title="There are no more results">
        <a class="button" href={amended({ offset: null })}>
          Back to the first
        </a>
      </Notice>
    );
  }
  const wider = [
    modeOf(scope) !== 'all' && ['Search all history', amended(ALL_HISTORY)],
    query.has('namespace') && ['Search all namespaces', amended({ namespace: null })],
    isOn(query, 'gone') && ['Include pages that still match', amended({ gone: null })],
  ].filter((way) => way !== false);
  return (
    <Notice title={`No page matched ${describeScope(scope)}`}>
      <p>
        Every word must be in the same version, spelt in full. Try fewer words, a <code>*</code> for an ending, or{' '}
        <code>OR</code> between them.
      </p>
      <div class="actions">
        {wider.map(([label, target]) => (
          <a class="button" href={target}>
            {label}
          </a>
        ))}
      </div>
    </Notice>
  );
}
