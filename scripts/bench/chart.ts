import fs from 'node:fs';
import path from 'node:path';
import { builderName, type Comparison } from './comparison.js';
import { bytes, figure, seconds } from './format.js';
import { BenchError, parseOptions, ROOT } from './options.js';
import type { QueryClass } from './workload.js';

const ENGINES = ['vedic', 'Lucene', 'SQLite FTS5'];
const [MARGIN, NAME_WIDTH, PANEL_WIDTH, LONGEST_BAR, BAR_PITCH, ROW_GAP, TOP] = [20, 100, 170, 100, 17, 18, 100];

/** It brings its own background, since a page's theme need not be the system's. */
const STYLE = `
  text { font: 12px system-ui, sans-serif; fill: #1f2328 } .strong { font-weight: 600; font-size: 13px }
  .soft { fill: #59636e } .page { fill: #fff } line { stroke: #d1d9e0 }
  .e0 { fill: #0969da } .e1 { fill: #d4730f } .e2 { fill: #8c959f }
  @media (prefers-color-scheme: dark) {
    text { fill: #f0f6fc } .soft { fill: #9198a1 } .page { fill: #0d1117 } line { stroke: #3d444d }
    .e0 { fill: #4493f8 } .e1 { fill: #e8963a } .e2 { fill: #768390 }
  }`;

interface Panel {
  title: string;
  note: string;
  /** One for each engine. */
  values: (result: Comparison) => (number | undefined)[];
  label: (value: number) => string;
}

function latencyPanel(title: string, kind: QueryClass): Panel {
  return {
    title,
    note: 'warm top 10, median',
    values: ({ queries }) => [queries?.vedic[kind]?.p50, queries?.lucene?.[kind]?.p50],
    label: (ms) => `${figure(ms)} ms`,
  };
}

const PANELS: Panel[] = [
  {
    title: 'Index size',
    note: 'with text; FTS5 without',
    values: ({ builds, luceneWithText }) => [builds.vedic?.size, luceneWithText?.smallest, builds.FTS5?.size],
    label: bytes,
  },
  {
    title: 'Build time from bz2',
    note: 'both peers without text',
    values: ({ builds }) => ['vedic', 'Lucene', 'FTS5'].map((name) => builds[builderName(name, 'bz2')]?.ms),
    label: seconds,
  },
  latencyPanel('Words, as of a date', 'as-of words'),
  latencyPanel('Words, all history', 'all-history words'),
  latencyPanel('Phrases, all history', 'all-history phrases'),
];

function text(x: number, y: number, content: string, style = ''): string {
  const escaped = content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}"${style && ` class="${style}"`}>${escaped}</text>`;
}

function bar(x: number, y: number, width: number, engine: number): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="12" rx="1.5" class="e${engine}"/>`;
}

function bars(x: number, top: number, panel: Panel, result: Comparison): string[] {
  const values = panel.values(result);
  const longest = Math.max(...values.map((value) => value ?? 0));
  return values.flatMap((value, engine) => {
    if (value === undefined) return [];
    const width = Math.max(1, Math.round((LONGEST_BAR * value) / longest));
    const y = top + engine * BAR_PITCH;
    return [bar(x, y, width, engine), text(x + width + 5, y + 10, panel.label(value))];
  });
}

export function drawChart(results: Comparison[]): string {
  const panels = PANELS.filter((panel) => results.some((result) => panel.values(result)[0] !== undefined));
  const panelX = (column: number): number => MARGIN + NAME_WIDTH + column * PANEL_WIDTH;
  const rowHeight = ENGINES.length * BAR_PITCH + ROW_GAP;
  const [width, height] = [panelX(Math.max(panels.length, 4)) + MARGIN / 2, TOP + results.length * rowHeight];
  const legend = ENGINES.flatMap((name, i) => [bar(MARGIN + 80 * i, 18, 12, i), text(MARGIN + 80 * i + 17, 28, name)]);
  const heads = panels.flatMap(({ title, note }, i) => [
    text(panelX(i), 62, title, 'strong'),
    text(panelX(i), 78, note, 'soft'),
  ]);
  const rows = results.flatMap((result, row) => {
    const top = TOP + row * rowHeight;
    return [
      `<line x1="${MARGIN}" x2="${width - MARGIN}" y1="${top - 11}" y2="${top - 11}"/>`,
      text(MARGIN, top + 11, result.name.length > 13 ? `${result.name.slice(0, 12)}…` : result.name, 'strong'),
      text(MARGIN, top + 28, bytes(result.dumpBytes), 'soft'),
      ...panels.flatMap((panel, column) => bars(panelX(column), top, panel, result)),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    '<title>Index size, build time and query time of vedic, Lucene and SQLite FTS5</title>',
    `<style>${STYLE}\n</style>`,
    `<rect width="${width}" height="${height}" rx="6" class="page"/>`,
    ...legend,
    text(panelX(2), 28, 'Shorter is better. Each group of bars has its own scale.', 'soft'),
    ...heads,
    ...rows,
    '</svg>\n',
  ].join('\n');
}

function readResults(file: string): Comparison[] {
  try {
    const { mode, results } = JSON.parse(fs.readFileSync(file, 'utf8'));
    if (mode === 'compare') return results;
  } catch {
    // Reported below, like the result of another mode.
  }
  throw new BenchError(`${file} is not the JSON result of "npm run bench -- DUMP...".`);
}

export function run(args: string[]): void {
  const { files, out = path.join(ROOT, 'docs/images/benchmark.svg') } = parseOptions(args, []);
  const chart = drawChart(files.flatMap(readResults));
  fs.mkdirSync(path.dirname(out), { recursive: true });
  fs.writeFileSync(out, chart);
  console.error(`Wrote ${out}`);
}
