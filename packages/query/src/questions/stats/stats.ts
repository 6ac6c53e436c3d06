import { formatTime, type Section } from '@vedic/common';
import { Snapshot, type Segment } from '@vedic/segment';
import type { Stats } from './types.js';

export function statsOf({ manifestBytes, segments, ledger, counts, terms, site, links }: Snapshot): Stats {
  const sum = (measure: (segment: Segment) => number): number => segments.reduce((all, each) => all + measure(each), 0);
  const sizeOf = (...sections: Section[]): number =>
    sum(({ file }) => sections.reduce((all, section) => all + file.sizeOf(section), 0));
  const positionBytes = sum(({ info }) => info.positionBytes);
  const total = manifestBytes.length + sum(({ file }) => file.fileBytes) + (ledger?.file.fileBytes ?? 0);
  const lexicon = sizeOf('terms', 'termBlocks');
  const nonPositional = sizeOf('huffman', 'skips', 'postings') - positionBytes;
  const positional = positionBytes + sizeOf('weaves');
  const text = sizeOf('texts', 'textBlocks', 'textBlockGroups');
  return {
    pages: counts.pages,
    versions: counts.versions,
    unknownTexts: counts.unknownTexts,
    tokens: counts.tokens,
    terms,
    textBytes: counts.textBytes,
    firstTimestamp: counts.firstTime === null ? null : formatTime(counts.firstTime),
    lastTimestamp: counts.lastTime === null ? null : formatTime(counts.lastTime),
    site: {
      name: site.name,
      baseUrl: links.baseUrl,
      namespaces: site.namespaces.map(({ id, name }) => ({ id, name })),
    },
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

/** For a job that has just ended, which need not load the other questions. */
export function statsIn(folder: string): Stats {
  const snapshot = Snapshot.open(folder, 0);
  try {
    return statsOf(snapshot);
  } finally {
    snapshot.close();
  }
}
