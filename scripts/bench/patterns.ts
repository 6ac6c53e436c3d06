// Regular expressions beside ripgrep on the plain XML, and prefix queries beside Lucene.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { Corpus } from './corpus.js';
import { figure, table } from './format.js';
import { scheduleFor, summarise, type Latency, type Schedule } from './latency.js';
import { findLucene, LuceneIndex } from './lucene.js';
import { parseOptions } from './options.js';
import { samplePatterns, type PatternWorkload } from './pattern-workload.js';
import { execute, step } from './processes.js';
import { Report, type Ratio } from './report.js';
import { alternate, mediansByName } from './statistics.js';
import { noteMissing } from './tools.js';
import { VedicIndex } from './vedic.js';
import type { Ask } from './workload.js';

const WITHOUT_A_WORD = '[0-9]{3}-[0-9]{4}';

const ROWS = {
  hits: 'A pattern with a word: ten hits with snippets',
  count: 'The same: counting every page',
  ripgrep: 'The same: rg -c',
  wordless: `${WITHOUT_A_WORD}: counting every page`,
  wordlessRipgrep: `${WITHOUT_A_WORD}: rg -c`,
  prefix: 'A prefix: ten hits',
  lucenePrefix: 'The same: Lucene',
};

type Results = Partial<Record<keyof typeof ROWS, Latency>>;

/** The dump is in the system's cache by now. ripgrep exits with 1 where it finds nothing. */
function timeRipgrep(dump: string, regexes: string[]): Latency {
  const time = (regex: string): number => execute(['sh', '-c', 'rg -c -e "$0" "$1"; test $? -le 1', regex, dump]).ms;
  return summarise(
    regexes,
    regexes.map((regex) => [time(regex)]),
  );
}

function contenders(
  dump: string,
  vedic: VedicIndex,
  lucene: LuceneIndex | undefined,
  { regexes, prefixes }: PatternWorkload,
  schedule: Schedule,
): Partial<Record<keyof typeof ROWS, () => Latency>> {
  const asks = (sources: string[], options: object): Ask[] =>
    sources.map((source) => ({ query: `insource:/${source}/`, ...options }));
  const prefixAsks = prefixes.map((prefix) => ({ query: `${prefix}*` }));
  const hasRipgrep = spawnSync('rg', ['--version']).status === 0;
  if (!hasRipgrep) noteMissing('rg', 'ripgrep');
  return {
    hits: () => vedic.timeQueries(asks(regexes, { snippets: true }), schedule),
    count: () => vedic.timeQueries(asks(regexes, { count: true }), schedule),
    ripgrep: hasRipgrep ? () => timeRipgrep(dump, regexes) : undefined,
    wordless: () => vedic.timeQueries(asks([WITHOUT_A_WORD], { count: true }), schedule),
    wordlessRipgrep: hasRipgrep ? () => timeRipgrep(dump, [WITHOUT_A_WORD]) : undefined,
    prefix: () => vedic.timeQueries(prefixAsks, schedule),
    lucenePrefix: lucene && (() => lucene.timeClasses(prefixAsks, schedule)['all-history words']!),
  };
}

function ratiosOf({ hits, count, ripgrep, wordless, prefix, lucenePrefix }: Results): Ratio[] {
  const ratios: Ratio[] = [{ name: 'Seconds for a pattern without a word', value: wordless!.p50 / 1000, atMost: 2 }];
  if (ripgrep) {
    ratios.push({ name: 'Pattern with a word, times as fast as rg -c', value: ripgrep.p50 / hits!.p50, atLeast: 5 });
    ratios.push({ name: 'The same, counting every page', value: ripgrep.p50 / count!.p50 });
  }
  if (lucenePrefix)
    ratios.push({ name: 'Prefix, times as fast as Lucene', value: lucenePrefix.p50 / prefix!.p50, atLeast: 1 });
  return ratios;
}

export async function run(args: string[]): Promise<void> {
  const options = parseOptions(args, []);
  const report = new Report('patterns', options);
  const java = findLucene(options.scratch);
  for (const file of options.files) {
    const corpus = new Corpus(file, options.scratch);
    const { name, plain, folder } = corpus;
    const vedic = new VedicIndex(path.join(folder, 'vedic'));
    step(`${name}: building the index`, () => vedic.build(plain));
    const workload = await vedic.read((index) => samplePatterns(plain, index));
    const timed = contenders(
      plain,
      vedic,
      java && new LuceneIndex(java, corpus),
      workload,
      scheduleFor(options.warmupMs),
    );
    const results: Results = step(`${name}: patterns`, () => mediansByName(alternate(options.runs, timed)));
    const rows = Object.entries(results).map(([row, { p50, p99 }]) => [
      ROWS[row as keyof Results],
      figure(p50),
      figure(p99),
    ]);
    const result = { name, workload, results };
    report.add(result, [table(['Milliseconds', 'p50', 'p99'], rows)], ratiosOf(results));
  }
  report.finish();
}
