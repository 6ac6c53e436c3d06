import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { builderName, type Build, type Contest } from './comparison.js';
import { fedWith, PACKERS, type Corpus, type Form, type Stored } from './corpus.js';
import { BenchError } from './options.js';
import { probe } from './probes.js';
import { measure, step } from './processes.js';
import { remove } from './scratch.js';
import { alternate } from './statistics.js';
import { hasTool } from './tools.js';
import type { VedicBuild } from './vedic.js';

type Builders = Record<string, () => Build>;

function buildFts5(corpus: Corpus, stored: Stored): Build {
  const file = path.join(corpus.folder, 'fts5.sqlite');
  remove(file);
  const { cost, stdout } = measure(fedWith(stored, (dump) => [...probe('fts5-build'), dump, file]));
  const { size } = fs.statSync(file);
  remove(file);
  return { ...cost, size, versions: Number(stdout) };
}

function firstAllowedCore(): string {
  return /Cpus_allowed_list:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))![1];
}

function sized(built: VedicBuild): Build {
  return { ...built, size: built.bytes.total };
}

function costOf(...command: string[]): Build {
  return measure(command, os.devNull).cost;
}

/** Everyone gets the same file. */
function buildersFrom(stored: Stored, { corpus, vedic, releases, lucene, fts5, parts }: Contest): Builders {
  const { form, file } = stored;
  const builders: Builders = { vedic: () => sized(vedic.build(file)) };
  for (const [name, release] of Object.entries(releases)) builders[name] = () => sized(release.build(file));
  if (form === 'plain' && !parts.has('build')) return builders;
  if (lucene) builders.Lucene = () => lucene.build('none', stored);
  if (fts5) builders.FTS5 = () => buildFts5(corpus, stored);
  if (form === 'plain') builders['reading alone'] = () => costOf('cat', file);
  else builders['unpacking alone'] = () => costOf(PACKERS[form].tool, ...PACKERS[form].test, file);
  if (form === 'bz2') {
    builders['lbzip2 on one thread'] = () => costOf('lbzip2', '-n1', '-t', file);
    builders['our decoder on one thread'] = () => costOf(...probe('unpack'), file, '--test');
  }
  return builders;
}

function chooseBuilders(contest: Contest): Builders {
  const { corpus, vedic, parts } = contest;
  const builders: Builders = {};
  const forms: Form[] = parts.has('containers') ? ['bz2', '7z', 'plain'] : ['plain'];
  for (const stored of forms.flatMap((form) => corpus.stored(form) ?? [])) {
    for (const [name, build] of Object.entries(buildersFrom(stored, contest)))
      builders[builderName(name, stored.form)] = build;
  }
  if (!parts.has('threads')) return builders;
  builders['one thread'] = () => sized(vedic.build(corpus.plain, [], 1));
  // Otherwise the coordinator, the compiler and the garbage collector of a one-thread build get the other core.
  if (hasTool('taskset'))
    builders['one core'] = () => sized(vedic.build(corpus.plain, [], 1, ['taskset', '--cpu-list', firstAllowedCore()]));
  return builders;
}

/** Every run of every chosen builder. It leaves vedic's index in place. */
export function compareBuilds(contest: Contest): Record<string, Build[]> {
  const { corpus, runs, slowRuns } = contest;
  const builders = Object.entries(chooseBuilders(contest));
  const timed = (rounds: number, wanted: typeof builders): Partial<Record<string, Build[]>> =>
    alternate(
      rounds,
      Object.fromEntries(wanted.map(([name, build]) => [name, () => step(`${corpus.name}: ${name}`, build)])),
    );
  // So that the first contender does not pay for bringing the dump into the system's cache.
  measure(['cat', corpus.plain], os.devNull);
  const first = timed(slowRuns, builders);
  const later = timed(
    runs - slowRuns,
    builders.filter(([name]) => !/^(Lucene|FTS5|lbzip2)/.test(name)),
  );
  const samples = Object.fromEntries(builders.map(([name]) => [name, [...first[name]!, ...(later[name] ?? [])]]));

  const expected = samples.vedic[0].versions!;
  for (const [name, [{ versions = expected }]] of Object.entries(samples)) {
    // A peer may count more: it indexes a repeated revision twice.
    if (versions < expected)
      throw new BenchError(`${name} indexed ${versions} of the ${expected} versions of ${corpus.name}.`);
  }
  return samples;
}
