import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { BUILDERS, type Build, type Builder, type Contest } from './comparison.js';
import type { Corpus } from './corpus.js';
import { BenchError } from './options.js';
import { probe } from './probes.js';
import { measure, step } from './processes.js';
import { remove } from './scratch.js';
import { alternate } from './statistics.js';
import { hasTool } from './tools.js';
import { THREADS, type VedicBuild } from './vedic.js';

function buildFts5(corpus: Corpus): Build {
  const file = path.join(corpus.folder, 'fts5.sqlite');
  remove(file);
  const { cost, stdout } = measure([...probe('fts5-build'), corpus.plain, file]);
  const { size } = fs.statSync(file);
  remove(file);
  return { ...cost, size, versions: Number(stdout) };
}

function firstAllowedCore(): string {
  return /Cpus_allowed_list:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))![1];
}

function chooseBuilders({
  corpus,
  vedic,
  release,
  lucene,
  fts5,
  parts,
}: Contest): Partial<Record<Builder, () => Build>> {
  const floor = (...command: string[]): Build => measure(command, os.devNull).cost;
  const sized = (built: VedicBuild): Build => ({ ...built, size: built.bytes.total });
  const build = (dump: string, threads = THREADS, launcher: string[] = []): Build =>
    sized(vedic.build(dump, [], threads, launcher));
  const builders: Partial<Record<Builder, () => Build>> = { vedic: () => build(corpus.plain) };
  if (release) builders.release = () => sized(release.build(corpus.plain));
  if (parts.has('build')) {
    if (lucene) builders.lucene = () => lucene.build('none');
    if (fts5) builders.fts5 = () => buildFts5(corpus);
    builders.read = () => floor('cat', corpus.plain);
  }
  if (parts.has('threads')) builders.oneThread = () => build(corpus.plain, 1);
  // Otherwise the coordinator, the compiler and the garbage collector of a one-thread build get the other core.
  if (parts.has('threads') && hasTool('taskset'))
    builders.oneCore = () => build(corpus.plain, 1, ['taskset', '--cpu-list', firstAllowedCore()]);
  const [bz2, sevenZip] = parts.has('containers') ? [corpus.packed('bz2'), corpus.packed('7z')] : [];
  if (bz2) {
    builders.fromBz2 = () => build(bz2);
    builders.lbzip2 = () => floor('lbzip2', `-n${THREADS}`, '-dc', bz2);
  }
  if (sevenZip) {
    builders.from7z = () => build(sevenZip);
    builders.sevenZip = () => floor('7z', 't', sevenZip);
  }
  return builders;
}

/** Every run of every chosen builder. It leaves vedic's index in place. */
export function compareBuilds(contest: Contest): Partial<Record<Builder, Build[]>> {
  const { corpus, runs } = contest;
  const announced = Object.entries(chooseBuilders(contest)).map(([name, build]) => [
    name,
    () => step(`${corpus.name}: ${BUILDERS[name as Builder]}`, build),
  ]);
  // So that the first contender does not pay for bringing the dump into the system's cache.
  measure(['cat', corpus.plain], os.devNull);
  const samples = alternate<Builder, Build>(runs, Object.fromEntries(announced));

  const expected = samples.vedic![0].versions!;
  for (const [name, [{ versions = expected }]] of Object.entries(samples)) {
    // A peer may count more: it indexes a repeated revision twice.
    if (versions < expected) {
      throw new BenchError(
        `${BUILDERS[name as Builder]} indexed ${versions} of the ${expected} versions of ${corpus.name}.`,
      );
    }
  }
  return samples;
}
