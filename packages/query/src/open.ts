import path from 'node:path';
import {
  damaged,
  decodeManifest,
  formatTime,
  MANIFEST_FILE,
  MAX_BLOCK_WIDTH,
  noIndex,
  readManifestBytes,
  RUN_ROW_BYTES,
  SECTIONS,
  VedicError,
  type Manifest,
  type SegmentInfo,
} from '@vedic/common';
import { usage, wholeOption } from './language/options.js';
import { blame, blameAll } from './pages/blame.js';
import { history } from './pages/history.js';
import { Links } from './pages/links.js';
import { Revisions } from './pages/revisions.js';
import { Segment } from './reader/segment.js';
import { Search } from './search/search.js';
import { trend } from './search/trend.js';
import type { Index, OpenOptions, Stats } from './types.js';
import { verify } from './verify.js';

const DEFAULT_CACHE_BYTES = 64 << 20;

/** The years 0000 to 9999, with a day to spare for offsets. */
const TIMES = [-62_167_305_600, 253_402_387_200] as const;

interface Opened {
  manifestBytes: Buffer;
  manifest: Manifest;
  segment: Segment;
}

/** Whether the numbers that size buffers and bound loops are ones that a build could have written. */
function isPlausible({ blockWidth, chunkSize, counts, sections }: SegmentInfo): boolean {
  const isWithin = (value: number | null, low: number, high: number): boolean =>
    Number.isInteger(value) && value! >= low && value! <= high;
  return (
    isWithin(blockWidth, 2, MAX_BLOCK_WIDTH) &&
    isWithin(chunkSize, 2, 1024) &&
    SECTIONS.every((section) => isWithin(sections[section], 0, 2 ** 48)) &&
    counts.runs === sections.runs / RUN_ROW_BYTES &&
    isWithin(counts.firstTime, ...TIMES) &&
    isWithin(counts.lastTime, counts.firstTime!, TIMES[1])
  );
}

/** Bytes that pass their checksums can still be nonsense, and then a decoder runs out of range somewhere. */
function explain(error: unknown): unknown {
  if (!(error instanceof RangeError || error instanceof TypeError)) return error;
  const explained = new VedicError(
    'INDEX_DAMAGED',
    `The index appears to be damaged: its contents do not fit together (${error.message}). ` +
      'Run "vedic verify". If that finds no fault, check the arguments of the call, or report this.',
  );
  return Object.assign(explained, { cause: error });
}

function guard<A extends unknown[], R>(call: (...args: A) => R): (...args: A) => R {
  return (...args) => {
    try {
      return call(...args);
    } catch (error) {
      throw explain(error);
    }
  };
}

function* guardEach<T>(items: Iterable<T>): Generator<T> {
  try {
    yield* items;
  } catch (error) {
    throw explain(error);
  }
}

function openSegment(folder: string, cacheBytes: number): Opened {
  for (;;) {
    const manifestBytes = readManifestBytes(folder);
    if (!manifestBytes) throw noIndex(folder);
    const manifest = decodeManifest(manifestBytes, path.join(folder, MANIFEST_FILE));
    if (manifest.segments.length !== 1) {
      throw new VedicError(
        'INDEX_TOO_NEW',
        `The index in ${folder} has several segments, so a newer vedic made it. Upgrade vedic.`,
      );
    }
    if (!isPlausible(manifest.segments[0])) throw damaged(`${MANIFEST_FILE} in ${folder} has impossible numbers`);
    try {
      return { manifestBytes, manifest, segment: new Segment(folder, manifest.segments[0], manifest.site, cacheBytes) };
    } catch (error) {
      // A rebuild may have been published between the two reads.
      if (readManifestBytes(folder)?.equals(manifestBytes) !== false) throw error;
    }
  }
}

function statsOf({ manifest, manifestBytes, segment }: Opened, baseUrl: string | null): Stats {
  const { counts, terms, sections, positionBytes } = segment.info;
  const total = manifestBytes.length + segment.file.fileBytes;
  const lexicon = sections.terms + sections.termBlocks;
  const nonPositional = sections.huffman + sections.skips + sections.postings - positionBytes;
  const positional = positionBytes + sections.weaves;
  const text = sections.texts + sections.textBlocks;
  return {
    pages: counts.pages,
    versions: counts.versions,
    unknownTexts: counts.unknownTexts,
    tokens: counts.tokens,
    terms,
    textBytes: counts.textBytes,
    firstTimestamp: counts.firstTime === null ? null : formatTime(counts.firstTime),
    lastTimestamp: counts.lastTime === null ? null : formatTime(counts.lastTime),
    site: { name: manifest.site.name, baseUrl, namespaces: structuredClone(manifest.site.namespaces) },
    bytes: {
      total,
      lexicon,
      nonPositional,
      positional,
      text,
      metadata: total - lexicon - nonPositional - positional - text,
    },
  };
}

function openUnguarded(folder: string, cacheBytes: number): Index {
  const opened = openSegment(folder, cacheBytes);
  const absoluteFolder = path.resolve(folder);
  const links = new Links(opened.manifest.site.baseUrl);
  let isClosed = false;
  const segment = (): Segment => {
    if (isClosed) throw new VedicError('USAGE', 'This index is closed. Open it again.');
    return opened.segment;
  };
  return {
    search(query, options = {}) {
      const start = process.hrtime.bigint();
      const { total, totalIsExact, hits } = new Search(segment(), links, query, options).top();
      return { total, totalIsExact, ms: Number((process.hrtime.bigint() - start) / 1000n) / 1000, hits };
    },
    searchAll: (query, options = {}) => guardEach(new Search(segment(), links, query, options).all()),
    blame: (text, options = {}) => blame(segment(), links, text, options),
    blameAll: (text, filter = {}) => guardEach(blameAll(segment(), links, text, filter)),
    history: (page, options = {}) => history(segment(), page, options),
    revision: (name) => new Revisions(segment(), links).get(name),
    diff: (revisionId, toRevisionId) => new Revisions(segment(), links).diff(revisionId, toRevisionId),
    trend: (query, options = {}) => trend(segment(), query, options),
    stats: () => statsOf(opened, links.baseUrl),
    verify() {
      verify(segment());
      const { bytes, pages, versions, terms } = statsOf(opened, null);
      return { bytes: bytes.total, pages, versions, terms };
    },
    isStale: () => readManifestBytes(absoluteFolder)?.equals(opened.manifestBytes) === false,
    close() {
      isClosed = true;
      opened.segment.close();
    },
  };
}

/** Opens a finished index. This reads its manifest and one page; the rest is read as questions need it. */
export function open(folder: string, { cacheBytes }: OpenOptions = {}): Index {
  if (typeof folder !== 'string') throw usage('folder', 'Name the index folder, as a string.');
  const index = guard(openUnguarded)(folder, wholeOption('cacheBytes', cacheBytes, DEFAULT_CACHE_BYTES));
  return Object.fromEntries(Object.entries(index).map(([name, method]) => [name, guard(method)])) as unknown as Index;
}
