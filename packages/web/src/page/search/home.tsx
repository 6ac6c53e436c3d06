import type { Stats } from '@vedic/query';
import type { VNode } from 'preact';
import { AskForm } from '../ask-form.js';
import { bytes, counted, month } from '../format.js';
import { href, useTitle } from '../location.js';
import { editsHref } from '../wiki.js';
import { SearchBox } from './search-box.js';
import { SyntaxPanel } from './syntax-panel.js';
import { TimeControl } from './time-control.js';

export function Home({ url, stats }: { url: URL; stats: Stats }): VNode {
  const { site, firstTimestamp: first, lastTimestamp: last } = stats;
  useTitle(site.name ?? '');
  return (
    <div class="column home">
      <h1>
        Everything <bdi>{site.name || 'this wiki'}</bdi> ever said
      </h1>
      <p class="lead">
        {counted(stats.versions, 'version')} of {counted(stats.pages, 'page')}
        {first && last && `, from ${month(first)} to ${month(last)}`}
      </p>
      <SearchBox url={url} focused />
      <TimeControl query={url.searchParams} stats={stats} />
      <SyntaxPanel />
      <div class="ways">
        <section class="card">
          <h2>Read a page’s history</h2>
          <p>Any version, and who wrote each word.</p>
          <AskForm label="Title or URL" action="Open" completesTitles target={(title) => href('/page', { title })} />
        </section>
        <section class="card">
          <h2>Who wrote this?</h2>
          <p>Who added a text, and who took it out.</p>
          <AskForm label="Paste a sentence" action="Trace" target={(text) => href('/blame', { text })} />
        </section>
        <section class="card">
          <h2>What did they do?</h2>
          <p>Their edits, and what is left of them.</p>
          <AskForm label="Name or address" action="List" target={editsHref} />
        </section>
      </div>
      <footer>
        {bytes(stats.textBytes)} of text in an index of {bytes(stats.bytes.total)} · Times are UTC ·{' '}
        <a href="/api/openapi.json" target="_blank">
          API
        </a>
      </footer>
    </div>
  );
}
