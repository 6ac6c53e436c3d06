// Whether a manifest is one that a build could have written. Its checksum says only that it has not changed since.
import {
  END,
  MAX_BLOCK_WIDTH,
  noCounts,
  PAGE_DATA,
  type Counts,
  type Format,
  type LedgerInfo,
  type Manifest,
  type SegmentInfo,
  type Site,
} from '@vedic/common';

/** The years 0000 to 9999, with a day to spare for offsets. */
const TIMES = [-62_167_305_600, 253_402_387_200] as const;
/** The kernel numbers a file's pages in 31 bits. */
const MAX_FILE_BYTES = 2 ** 31 * PAGE_DATA;
const FILE_ID = /^[0-9a-f]{16}$/;

function isWithin(value: unknown, low: number, high = Number.MAX_SAFE_INTEGER): boolean {
  return Number.isInteger(value) && (value as number) >= low && (value as number) <= high;
}

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

function isListOf<T>(list: T[] | undefined, isItem: (item: T) => boolean): boolean {
  return Array.isArray(list) && list.every(isItem);
}

function areCounts(counts: Counts): boolean {
  if (!isObject(counts)) return false;
  const { firstTime, lastTime, meanLengthSum, pages, runs } = counts;
  const wholes = (Object.keys(noCounts()) as (keyof Counts)[]).filter((name) => !/Time$|^mean/.test(name));
  return (
    wholes.every((name) => isWithin(counts[name], 0)) &&
    Number.isFinite(meanLengthSum) &&
    meanLengthSum >= 0 &&
    isWithin(runs, pages, END) &&
    (pages === 0
      ? firstTime === null && lastTime === null
      : isWithin(firstTime, ...TIMES) && isWithin(lastTime, firstTime!, TIMES[1]))
  );
}

function isSegment(segment: SegmentInfo, format: Format): boolean {
  if (!isObject(segment) || !isObject(segment.sections)) return false;
  const { id, blockWidth, chunkSize, counts, terms, sections, positionBytes } = segment;
  return (
    isText(id) &&
    FILE_ID.test(id) &&
    isWithin(blockWidth, 2, MAX_BLOCK_WIDTH) &&
    isWithin(chunkSize, 2, 1024) &&
    isWithin(terms, 0) &&
    isWithin(positionBytes, 0) &&
    areCounts(counts) &&
    counts.pages > 0 &&
    format.sections.every((section) => isWithin(sections[section], 0)) &&
    format.sections.reduce((bytes, section) => bytes + sections[section], 0) < MAX_FILE_BYTES &&
    format.fits(sections, counts)
  );
}

function isLedger(ledger: LedgerInfo): boolean {
  if (!isObject(ledger) || !isObject(ledger.dead) || !isObject(ledger.leftOut)) return false;
  const { id, bytes, counts, terms, dead, leftOut } = ledger;
  return (
    isText(id) &&
    FILE_ID.test(id) &&
    [bytes, terms, leftOut.at, leftOut.pages].every((number) => isWithin(number, 0, MAX_FILE_BYTES)) &&
    areCounts(counts) &&
    Object.values(dead).every(
      (each) => each && areCounts(each.counts) && isWithin(each.runsAt, 0) && isWithin(each.blocksAt, 0),
    )
  );
}

function isSite(site: Site): boolean {
  const isNamespace = (each: Site['namespaces'][number]): boolean =>
    isObject(each) && Number.isInteger(each.id) && isText(each.name);
  return (
    isObject(site) &&
    [site.name, site.database, site.baseUrl].every((text) => text === null || isText(text)) &&
    [site.language, site.articleUrl, site.scriptUrl].every((text) => text === undefined || isText(text)) &&
    isListOf(site.namespaces, isNamespace) &&
    isListOf(site.namespaceAliases ?? [], isNamespace) &&
    isListOf(site.redirectWords ?? [], isText)
  );
}

export function isPlausible({ format, site, segments, ledger, recipe }: Manifest): boolean {
  return (
    isSite(site) &&
    isObject(recipe) &&
    (recipe.baseUrl === undefined || isText(recipe.baseUrl)) &&
    isListOf(segments, (segment) => isSegment(segment, format)) &&
    (ledger === undefined ? segments.length === 1 : isLedger(ledger))
  );
}
