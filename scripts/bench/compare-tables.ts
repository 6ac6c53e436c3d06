import { USES, type Comparison, type QueryResults, type Use } from './comparison.js';
import { bytes, figure, seconds, table } from './format.js';
import type { Latency } from './latency.js';
import { QUERY_CLASSES } from './workload.js';

function cells(latency: Latency | undefined): string[] {
  return [figure(latency?.p50), figure(latency?.p99)];
}

function buildTables({ builds, buildRunsMs }: Comparison): string[] {
  if (!builds.vedic) return [];
  const names = Object.keys(builds);
  const costs = names.map((name) => {
    const { ms, cpuMs, peakBytes, size } = builds[name]!;
    const range = `${seconds(Math.min(...buildRunsMs[name]!))} to ${seconds(Math.max(...buildRunsMs[name]!))}`;
    return [name, seconds(ms), range, seconds(cpuMs), bytes(peakBytes), bytes(size)];
  });
  const stages = Object.keys(builds.vedic.stageMs!);
  const stageRows = names.flatMap((name) => {
    const stageMs: Record<string, number> | undefined = builds[name]!.stageMs;
    return stageMs ? [[name, ...stages.map((stage) => seconds(stageMs[stage]))]] : [];
  });
  const sizes = builds.vedic.bytes!;
  return [
    table(['Build', 'time', 'range', 'CPU', 'peak memory', 'size'], costs),
    table(['Stages', ...stages], stageRows),
    table(['Structures', ...Object.keys(sizes)], [['vedic', ...Object.values(sizes).map(bytes)]]),
  ];
}

function queryTables({ source, vedic, lucene, agreement }: QueryResults): string[] {
  const rows = QUERY_CLASSES.flatMap((kind) =>
    vedic[kind]
      ? [[`${kind}, no rerank`, String(vedic[kind].calls), ...cells(vedic[kind]), ...cells(lucene?.[kind])]]
      : [],
  );
  const checks = Object.entries(agreement).map(([engine, { checked, differing }]) => {
    const first = differing.length > 0 ? ` The first that differs: \`${JSON.stringify(differing[0])}\`` : '';
    return `Pages as expected, ${engine}: ${checked - differing.length} of ${checked} queries.${first}`;
  });
  const head = [`Warm top 10, ms (${source})`, 'queries', 'vedic p50', 'vedic p99', 'Lucene p50', 'Lucene p99'];
  return [table(head, rows), ...checks];
}

export function comparisonTables(comparison: Comparison): string[] {
  const { dumpBytes, luceneWithText, queries, cold, uses } = comparison;
  const blocks = [`${bytes(dumpBytes)} of XML.`, ...buildTables(comparison), ...(queries ? queryTables(queries) : [])];
  if (luceneWithText) {
    const { fast, smallest } = luceneWithText;
    blocks.push(`Lucene with stored text takes ${bytes(fast)}, and ${bytes(smallest)} at its best compression.`);
  }
  if (uses) {
    const row = (use: Use): string[] => [USES[use], ...cells(uses.vedic![use]), ...cells(uses.release?.[use])];
    blocks.push(table(['ms', 'p50', 'p99', 'other release p50', 'p99'], (Object.keys(USES) as Use[]).map(row)));
  }
  if (cold) {
    const times = [cold.vedic!.query, cold.release?.query, cold.vedic!.emptyNode].map((ms) => figure(ms));
    blocks.push(table(['Cold, ms', '`vedic query`', 'other release', '`node -e 0`'], [['median', ...times]]));
  }
  return blocks;
}
