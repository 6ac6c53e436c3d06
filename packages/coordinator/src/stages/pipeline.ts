import { CURRENT_FORMAT, noSections, SECTIONS, sha256, VedicError, type Manifest, type Recipe } from '@vedic/common';
import type { Input } from '../inputs.js';
import { extractAll } from './extract.js';
import { indexPages } from './index-pages.js';
import { indexWarnings } from './index-warnings.js';
import { sum, type Job } from './job.js';
import { mergeBlocks, reduceCounts } from './merge.js';

export interface PipelineOptions {
  inputs: Input[];
  recipe: Recipe;
  salvage: boolean;
  warn(warning: string): void;
}

/** Runs every stage, and returns the finished segment's file in the job's folder with the manifest that would publish it. */
export async function runPipeline(
  job: Job,
  { inputs, recipe, salvage, warn }: PipelineOptions,
): Promise<{ file: string; manifest: Manifest }> {
  const { scheduler, progress, settings } = job;
  const extracted = await extractAll(job, inputs, salvage);
  const { site, warnings, salvaged } = extracted;
  warnings.forEach((warning) => warn(warning));

  const indexed = await indexPages(job, extracted);
  const { counts, shards } = indexed;
  if (counts.pages === 0) {
    const isFiltered = settings.options.namespaces || settings.options.skipRedirects;
    const advice = isFiltered
      ? '--namespace and --skip-redirects leave no page to index. Loosen them.'
      : 'No revision belongs to a page with a title or id. Get a whole dump.';
    throw new VedicError('BAD_INPUT', advice);
  }
  if (counts.versions === counts.pages && settings.options.maxVersions !== 1) {
    warnings.push('this dump has no history: every page has one revision. A pages-meta-history dump has them all');
    warn(warnings.at(-1)!);
  }

  const huffman = await reduceCounts(job, indexed);
  const merged = await mergeBlocks(job, indexed, huffman);
  for (const warning of indexWarnings(indexed, merged)) {
    warnings.push(warning);
    warn(warning);
  }

  progress.enter('publish');
  const parts = [huffman, ...shards, ...merged].map(({ output, part }) => ({ output, part }));
  const sections = noSections();
  for (const section of SECTIONS) sections[section] = sum(parts.map(({ part }) => part.sizes[section]));
  const contents = JSON.stringify([
    CURRENT_FORMAT.version,
    settings.options,
    parts.map(({ part }) => [part.sizes, part.crc]),
  ]);
  const id = sha256(contents).toString('hex', 0, 8);
  const pack = { kind: 'pack', id: 'pack', folder: scheduler.folder, segmentId: id, parts } as const;
  const { output } = await scheduler.run(pack, { weight: sum(Object.values(sections)) });

  const segment = {
    id,
    blockWidth: settings.options.blockWidth,
    chunkSize: settings.options.chunkSize,
    unicode: process.versions.unicode ?? '',
    counts,
    terms: sum(merged.map(({ terms }) => terms)),
    sections,
    positionBytes: Math.round(sum(merged.map(({ positionBits }) => positionBits)) / 8),
  };
  const tasks = {
    plan: inputs.length,
    extract: extracted.spools.length,
    index: shards.length,
    reduce: 1,
    merge: merged.length,
    publish: 1,
  };
  return {
    file: output.file,
    manifest: { format: CURRENT_FORMAT, site, segments: [segment], recipe, salvaged, tasks, warnings },
  };
}
