// What every answer means, by scanning every version for every question.
import { naiveTokens } from './naive-tokens.js';
import { timestampOf } from './random-wiki.js';

const K1 = 1.2;
const B = 0.75;

const sum = (values) => values.reduce((total, value) => total + value, 0);

function matches(query, version, page) {
  return version.tokens !== null && query.holds(version, page);
}

/** The version live at `start`, and those written after it up to `end`. */
export function inScope({ versions }, { start = -Infinity, end = Infinity }) {
  const live = versions.findLast(({ time }) => time <= start);
  return versions.filter((version) => version === live || (version.time > start && version.time <= end));
}

/** Whether two different sets of counts score so alike that rounding decides their order. */
function hasCloseCall(scored, field) {
  const sorted = scored.toSorted((a, b) => a[field] - b[field]);
  return sorted.some(
    (hit, i) => i > 0 && hit[field] - sorted[i - 1][field] < 1e-11 && hit.counts !== sorted[i - 1].counts,
  );
}

export class NaiveWiki {
  constructor(pages) {
    this.pages = pages.toSorted((a, b) => a.id - b.id);
    for (const page of this.pages) {
      for (const version of page.versions) version.tokens = version.text === null ? null : naiveTokens(version.text);
      page.known = page.versions.filter(({ text }) => text !== null);
      for (const [version, marks] of this.reverts(page)) Object.assign(version, marks);
      page.terms = new Set(page.known.flatMap(({ tokens }) => tokens));
    }
    this.versions = this.pages.flatMap(({ versions }) => versions);
    this.known = this.pages.flatMap(({ known }) => known);
    this.terms = new Set(this.pages.flatMap(({ terms }) => [...terms]));
    const measured = this.pages.filter(({ known }) => known.length > 0);
    const means = measured.map(({ known }) => sum(known.map(({ tokens }) => tokens.length)) / known.length);
    this.averageLength = sum(means) / means.length;
    this.times = this.versions.map(({ time }) => time).sort((a, b) => a - b);
  }

  stats() {
    return {
      pages: this.pages.length,
      versions: this.versions.length,
      unknownTexts: this.versions.length - this.known.length,
      tokens: sum(this.known.map(({ tokens }) => tokens.length)),
      terms: this.terms.size,
      textBytes: sum(this.known.map(({ text }) => Buffer.byteLength(text))),
      firstTimestamp: timestampOf(this.times[0]),
      lastTimestamp: timestampOf(this.times.at(-1)),
    };
  }

  filtered({ namespaces, page: name }) {
    return this.pages.filter(
      ({ id, title, namespace }) =>
        (namespaces?.includes(namespace) ?? true) && (name === undefined || name === id || name === title),
    );
  }

  /** Every hit, in order. */
  search(query, span, { rerank = 50, sort = 'score', skipReverted, gone, ...filter }) {
    const weights = new Map(query.terms.map((term) => [term, this.weight([term])]));
    const wildcards = [...new Map(query.wildcards.map((pattern) => [pattern.source, pattern])).values()].map(
      (pattern) => {
        const terms = new Set([...this.terms].filter((term) => pattern.test(term)));
        return [terms, this.weight([...terms])];
      },
    );
    const scoring = [...[...weights].map(([term, weight]) => [new Set([term]), weight]), ...wildcards];
    let isCloseCall = false;
    const hits = this.filtered(filter).flatMap((page) => {
      const matching = inScope(page, span).filter(
        (version) => matches(query, version, page) && !(skipReverted && version.reverted),
      );
      const scored = matching.map((version) => ({ page, version, ...this.bm25(scoring, version.tokens) }));
      if (scored.length === 0 || (gone && matches(query, page.known.at(-1), page))) return [];
      const best = scored.reduce((a, b) => (b.bm25 >= a.bm25 ? b : a));
      isCloseCall ||= scored.some(({ bm25, counts }) => best.bm25 - bm25 < 1e-11 && counts !== best.counts);
      return [{ ...best, score: best.bm25, firstMatch: matching[0].time }];
    });
    const order = (rank) => hits.sort((a, b) => rank(b) - rank(a) || a.page.id - b.page.id);
    for (const hit of order(({ bm25 }) => bm25).slice(0, rerank)) hit.score += this.proximity(weights, hit.version);
    order(({ score, firstMatch }) => ({ score, newest: firstMatch, oldest: -firstMatch })[sort]);
    return { hits, isCloseCall: isCloseCall || hasCloseCall(hits, 'bm25') };
  }

  periods(query, page) {
    const flips = page.known.filter(
      (version, i, known) => matches(query, version, page) !== (i > 0 && matches(query, known[i - 1], page)),
    );
    const times = flips.map(({ time }) => timestampOf(time));
    return times.flatMap((from, i) => (i % 2 === 0 ? [{ from, to: times[i + 1] ?? null }] : []));
  }

  /** Each stay of a matched text in a page, as `[page id, text, added by, removed by]`. */
  matches(query, span, { skipReverted, gone, ...filter }) {
    const textsOf = (version) =>
      query.leaves.flatMap((leaf) => leaf.matchesOf?.(version) ?? []).map(({ text }) => text);
    return this.filtered(filter).flatMap((page) => {
      const versions = page.known.filter(({ reverted }) => !(skipReverted && reverted));
      const texts = versions.map((version) => new Set(textsOf(version).filter(Boolean)));
      const selected = new Set(inScope(page, span).filter((version) => matches(query, version, page)));
      return versions.flatMap((added, first) =>
        [...texts[first]].flatMap((text) => {
          if (texts[first - 1]?.has(text) || (gone && textsOf(page.known.at(-1)).includes(text))) return [];
          let end = first;
          while (texts[end]?.has(text)) end++;
          const isSelected = versions.slice(first, end).some((version) => selected.has(version));
          return isSelected ? [[page.id, text, added.id, versions[end]?.id ?? null]] : [];
        }),
      );
    });
  }

  /** By version: which earlier one it restores, whether a revert soon undid it, and whether it is such a revert. */
  private reverts({ versions }) {
    const marks = versions.map(({ text }, number) => {
      const twin = text === null ? -1 : versions.findLastIndex((other, i) => i < number && other.text === text);
      return { restores: twin < number - 1 ? twin : -1, reverted: false, revert: false };
    });
    for (const [number, mark] of [...marks.entries()].reverse()) {
      const undone = mark.restores < 0 || mark.reverted ? [] : marks.slice(mark.restores + 1, number);
      const delay = versions[number].time - versions[number - undone.length].time;
      mark.revert = undone.length > 0 && undone.length <= 15 && delay <= 30 * 86400;
      if (mark.revert) for (const other of undone) other.reverted = true;
    }
    return new Map(versions.map((version, i) => [version, marks[i]]));
  }

  trend(query, { by, occurrences, skipReverted, ...filter }) {
    const pages = this.filtered(filter);
    const counts = new Map(
      pages.flatMap((page) =>
        page.known
          .filter((version) => matches(query, version, page) && !(skipReverted && version.reverted))
          .map((version) => [version, occurrences && query.count(version, page)]),
      ),
    );
    const name = (time) => timestampOf(time).slice(0, by === 'year' ? 4 : 7);
    const points = [];
    for (let start = this.times[0]; start <= this.times.at(-1);) {
      const [year, month = 12] = name(start).split('-').map(Number);
      const next = Date.UTC(year, month) / 1000;
      const live = pages.map(({ versions }) => versions.findLast(({ time }) => time < next));
      const found = live.filter((version) => counts.has(version)).map((version) => counts.get(version));
      points.push({ period: name(start), pages: found.length, ...(occurrences && { occurrences: sum(found) }) });
      start = next;
    }
    return points;
  }

  /** That of the commonest of some terms. */
  private weight(some) {
    const df = Math.max(0, ...some.map((term) => this.pages.filter(({ terms }) => terms.has(term)).length));
    return Math.log(1 + (this.pages.length - df + 0.5) / (df + 0.5));
  }

  private norm(tokens) {
    return K1 * (1 - B + (B * tokens.length) / this.averageLength);
  }

  private bm25(scoring, tokens) {
    const counts = scoring.map(([terms]) => tokens.filter((token) => terms.has(token)).length);
    const parts = scoring.map(([, w], i) => (w * counts[i] * (K1 + 1)) / (counts[i] + this.norm(tokens)));
    return { bm25: sum(parts), counts: `${tokens.length} ${counts}` };
  }

  private proximity(weights, { tokens }) {
    const acc = new Map([...weights.keys()].map((term) => [term, 0]));
    const places = [...tokens.keys()].filter((at) => weights.has(tokens[at]));
    for (let i = 1; i < places.length; i++) {
      const [s, t, d] = [tokens[places[i - 1]], tokens[places[i]], places[i] - places[i - 1]];
      if (s === t) continue;
      acc.set(s, acc.get(s) + weights.get(t) / d ** 2);
      acc.set(t, acc.get(t) + weights.get(s) / d ** 2);
    }
    return sum([...acc].map(([t, a]) => (Math.min(1, weights.get(t)) * a * (K1 + 1)) / (a + this.norm(tokens))));
  }
}
