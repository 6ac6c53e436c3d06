// How long it takes to blame a sentence as it was copied from a page, over a whole index.
import fs from 'node:fs';
import path from 'node:path';
import type { Index } from '@vedic/query';
import { Corpus } from './corpus.js';
import { figure, table } from './format.js';
import { scheduleFor, type Latency } from './latency.js';
import { BenchError, existingFile, parseOptions, ROOT } from './options.js';
import { step } from './processes.js';
import { Random } from './random.js';
import { Report } from './report.js';
import { alternate, mediansByName } from './statistics.js';
import { VedicIndex } from './vedic.js';
import { sampleRevisionIds } from './workload.js';

const SENTENCES = 40;
const SENTENCE = /\p{Lu}[^.!?\n]{40,300}[.!?]|[^。\n]{15,100}。/gu;

/** Sentences that a real MediaWiki has rendered, where the conformance cases have some. */
function renderedSentences(name: string): string[] | undefined {
  const file = path.join(ROOT, '../shared/conformance/reading', `${name}.json`);
  if (!fs.existsSync(file)) return undefined;
  const cases: { text: string }[] = JSON.parse(fs.readFileSync(file, 'utf8'));
  const stride = Math.ceil(cases.length / SENTENCES);
  return cases.filter((_, i) => i % stride === 0).map(({ text }) => text);
}

function sampledSentences(dump: string, index: Index): string[] {
  const random = new Random(1);
  const sentences = sampleRevisionIds(dump, 5 * SENTENCES, 1, index).flatMap((id) => {
    const found = index.read(index.revision(id).text ?? '').text.match(SENTENCE);
    return found ? [random.pick(found)] : [];
  });
  if (sentences.length === 0) throw new BenchError(`${dump} has no sentences to blame.`);
  return [...new Set(sentences)].slice(0, SENTENCES);
}

export async function run(args: string[]): Promise<void> {
  const options = parseOptions(args, ['release'], 1);
  const { release: checkout } = options.values;
  const releaseDist = checkout && path.dirname(existingFile(path.join(checkout, 'dist/library.js')));
  const quick = scheduleFor(options.warmupMs);
  // One pass over the sentences as they read takes seconds.
  const slow = { warm: { ...quick.warm, passes: 1 }, timed: { ...quick.timed, passes: 1 } };
  const report = new Report('blame', options);
  for (const file of options.files) {
    const { name, plain, folder } = new Corpus(file, options.scratch);
    const vedic = new VedicIndex(path.join(folder, 'vedic'));
    const release = releaseDist ? new VedicIndex(path.join(folder, 'release'), releaseDist) : undefined;
    step(`${name}: building the index`, () => [vedic, release].forEach((each) => each?.build(plain)));
    const sentences = renderedSentences(name) ?? (await vedic.read((index) => sampledSentences(plain, index)));
    // A text that is not found is searched for its parts, which is other work than the release does.
    const inSource = await vedic.read((index) =>
      sentences.filter((text) => index.blame(text, { match: 'source', limit: 1 }).pages.length > 0),
    );
    const timer = (index: VedicIndex, match: 'any' | 'reading' | 'source') => (): Latency => {
      const calls = (match === 'source' ? inSource : sentences).map((blame) => ({ blame, match }));
      return step(`${name}: ${match}`, () => index.timeCalls(calls, match === 'source' ? quick : slow));
    };
    const samples = alternate(options.runs, {
      any: timer(vedic, 'any'),
      reading: timer(vedic, 'reading'),
      source: inSource.length > 0 ? timer(vedic, 'source') : undefined,
      release: release && inSource.length > 0 ? timer(release, 'source') : undefined,
    });
    const result = { name, latency: mediansByName(samples) };
    const rows = Object.entries(result.latency).map(([match, { calls, p50, p99 }]) => [
      match,
      String(calls),
      figure(p50),
      figure(p99),
    ]);
    report.add(result, [table(['Blame', 'sentences', 'p50 ms', 'p99 ms'], rows)]);
  }
  report.finish();
}
