import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { connect } from '../../packages/coordinator/src/sqlite.js';
import manifest from '../../package.json';
import { bytes, figure, table } from './format.js';
import { ROOT, type Options } from './options.js';
import { missing, versions } from './tools.js';

/** A figure worked out from the measurements, and the goal for it if there is one. */
export interface Ratio {
  name: string;
  value: number;
  atLeast?: number;
  atMost?: number;
}

function ratioRow({ name, value, atLeast, atMost }: Ratio): string[] {
  if (atLeast !== undefined) return [name, figure(value), `at least ${atLeast}`, value >= atLeast ? 'met' : 'MISSED'];
  if (atMost !== undefined) return [name, figure(value), `at most ${atMost}`, value <= atMost ? 'met' : 'MISSED'];
  return [name, figure(value), '', ''];
}

function ownVersions(): Record<string, string> {
  const commit = spawnSync('git', ['describe', '--always', '--dirty'], { cwd: ROOT, encoding: 'utf8' }).stdout?.trim();
  const db = connect(':memory:');
  const sqlite = db.prepare('SELECT sqlite_version()').pluck().get() as string;
  db.close();
  return { vedic: manifest.version + (commit ? ` (${commit})` : ''), node: process.versions.node, sqlite };
}

/** Prints Markdown and rewrites the JSON file after each result, so that a late failure loses none of them. */
export class Report {
  private readonly date = new Date().toISOString().replace(/\.\d+/, '');
  private readonly ownVersions = ownVersions();
  private readonly results: object[] = [];
  private readonly file: string;
  private readonly hardware = {
    cpu: os.cpus()[0]?.model ?? 'unknown',
    cores: os.availableParallelism(),
    memoryBytes: os.totalmem(),
    system: `${os.type()} ${os.release()} ${os.arch()}`,
    loadAtStart: os.loadavg()[0],
  };

  constructor(
    private readonly mode: string,
    private readonly options: Options,
  ) {
    this.file = options.out ?? path.join(ROOT, 'bench-results', `${mode}-${this.date.replaceAll(':', '')}.json`);
    fs.mkdirSync(path.dirname(this.file), { recursive: true });
    const { loadAtStart, cores } = this.hardware;
    if (loadAtStart > cores / 2) {
      console.error(
        `The load is ${loadAtStart.toFixed(1)}. On a busy machine times mislead, and Java warms up too slowly.`,
      );
    }
  }

  add(result: { name: string }, blocks: string[], ratios: Ratio[] = []): void {
    const ratioTable = ratios.length > 0 ? [table(['Ratios', 'measured', 'goal', ''], ratios.map(ratioRow))] : [];
    console.log(['', `## ${result.name}`, ...blocks, ...ratioTable].join('\n\n').slice(1) + '\n');
    this.results.push({ ...result, ratios });
    const { mode, date, hardware, results } = this;
    const { runs, warmupMs } = this.options;
    const all = {
      mode,
      date,
      hardware,
      versions: { ...this.ownVersions, ...versions },
      missing,
      runs,
      warmupMs,
      results,
    };
    fs.writeFileSync(this.file, JSON.stringify(all, null, 2) + '\n');
  }

  finish(): void {
    const { cpu, cores, memoryBytes, system, loadAtStart } = this.hardware;
    const used = Object.entries({ ...this.ownVersions, ...versions }).map((pair) => pair.join(' '));
    console.log(`Runs for each median: ${this.options.runs}. Load at the start: ${loadAtStart.toFixed(2)}.`);
    console.log(`${cpu}, ${cores} cores, ${bytes(memoryBytes)}, ${system}.\n${used.join(', ')}.`);
    for (const advice of Object.values(missing)) console.log(advice);
    console.error(`Wrote ${this.file}`);
  }
}
