// A small history, and sizes at which it takes every path of a huge one.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import zlib from 'node:zlib';
import type { SevenZipModuleFactory } from '7z-wasm';
import type { MergePolicy } from '../../packages/coordinator/src/merge-policy.js';
import type { Tuning } from '../../packages/coordinator/src/settings.js';
import { DumpWriter } from '../bench/generators/dump-writer.js';
import { someWords } from '../bench/generators/words.js';
import { Random } from '../bench/random.js';

const VOCABULARY = 3000;

/** Cuts a dump of about this many bytes into a few tasks of each kind. */
export function tuningFor(bytes: number): Tuning {
  const share = (parts: number): number => Math.ceil(bytes / parts);
  const weights = { groupWeight: share(40), shardWeight: share(8), rangeWeight: share(4) };
  return { ...weights, splitBytes: share(5), spoolBytes: share(5), blockBytes: 1, runVersions: 8, mergeWidth: 4 };
}

/** Under this policy an update of a small index leaves the other segments alone, as one of a large index does. */
export const NEVER_MERGE: MergePolicy = { deadShare: 1, segments: 100, bySize: false };

/** About 12 kB a page. The first page is long enough to span tasks. Revisions are a day apart, by id. */
export function writeHistory(file: string, pages: number, seed: number, firstId = 1): void {
  const random = new Random(seed);
  const sentence = (): string => `${someWords(random, random.between(4, 16), VOCABULARY)}.\n`;
  const dump = new DumpWriter(file);
  dump.startDump();
  for (let page = 1, id = firstId; page <= pages; page++) {
    dump.startPage(page, `Page ${page}`);
    const lines = Array.from({ length: random.between(5, 30) }, sentence);
    for (let left = page === 1 ? 3 * pages : random.between(1, 12); left > 0; left--, id++) {
      lines.splice(random.below(lines.length), random.below(2), sentence());
      dump.revision({ id, seconds: 86_400 * id, editor: random.below(9), comment: `edit ${id}` }, lines);
    }
    dump.endPage();
  }
  dump.endDump();
}

export function writeGzip(plain: string): string {
  fs.writeFileSync(`${plain}.gz`, zlib.gzipSync(fs.readFileSync(plain)));
  return `${plain}.gz`;
}

/** One stream of the smallest blocks, so that a small file has several. */
export async function writeBzip2(plain: string): Promise<string> {
  const create = createRequire(import.meta.url)('7z-wasm') as SevenZipModuleFactory;
  const sevenZip = await create({ print: () => {} });
  sevenZip.FS.writeFile('/dump', fs.readFileSync(plain));
  sevenZip.callMain(['a', '-tbzip2', '-md=100000b', '/dump.bz2', '/dump']);
  fs.writeFileSync(`${plain}.bz2`, sevenZip.FS.readFile('/dump.bz2'));
  return `${plain}.bz2`;
}
