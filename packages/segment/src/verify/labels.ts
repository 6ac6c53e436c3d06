// Recounts a segment's labels against its titles and credits, in bounded memory. Each fact (this key lists this number)
// adds a hash to a sum when a run says so, and takes it off again when a list says so.
import zlib from 'node:zlib';
import {
  contributorKey,
  damaged,
  LABEL_SUMMARY_WORD,
  LABEL_TITLE_WORD,
  NO_BYTES,
  wordKey,
  type VersionTable,
} from '@vedic/common';
import type { Labels } from '../labels.js';
import type { Segment } from '../segment.js';

/**
 * Each number has a multiplier of its own. It is odd, and so invertible, which makes any single wrong fact change the
 * sum.
 */
function factHash(keyHash: number, number: number): number {
  const mixed = Math.imul(number + 1, 0x9e3779b1);
  return Math.imul(keyHash, (mixed ^ (mixed >>> 15)) | 1);
}

function sumOfRuns(segment: Segment): number {
  const { tokenRule } = segment.format;
  let sum = 0;
  const add = (key: Buffer, number: number): void => void (sum = (sum + factHash(zlib.crc32(key), number)) | 0);
  const addWords = (kind: number, text: string, number: number): void =>
    new Set(tokenRule.tokenize(text)).forEach((term) => add(wordKey(kind, term), number));
  for (let run = 0, edit = 0; run < segment.runs.count; run++) {
    const { title, part, times } = segment.runs.timeline(run);
    const credits = segment.credits(run);
    if (part === 0) addWords(LABEL_TITLE_WORD, title, run);
    for (let version = 0; version < times.length; version++, edit++) {
      const { contributor, comment } = credits.read(version);
      if (contributor !== null) add(contributorKey(contributor, tokenRule), edit);
      if (comment !== null) addWords(LABEL_SUMMARY_WORD, comment, edit);
    }
  }
  return sum;
}

function sumOfLists(labels: Labels, versions: VersionTable): number {
  let sum = 0;
  let previous = NO_BYTES;
  for (const { key, list } of labels.from(NO_BYTES)) {
    if (previous.compare(key) >= 0) throw damaged('its labels are out of order');
    const keyHash = zlib.crc32((previous = key));
    for (const chunk of list.chunks()) {
      for (const number of chunk.read()) {
        sum = (sum + factHash(keyHash, number)) | 0;
        const time = key[0] === LABEL_TITLE_WORD ? 0 : versions.time(number);
        if (time < chunk.oldest || time > chunk.newest) throw damaged('a list of edits has wrong times');
      }
    }
  }
  return sum;
}

/** `caveat` ends the message where another Unicode version may be the cause. Format 1 has nothing to check. */
export function verifyLabels(segment: Segment, caveat: string): void {
  const { labels, versions } = segment;
  if (labels && versions && sumOfRuns(segment) !== sumOfLists(labels, versions))
    throw damaged(`its labels disagree with the stored titles and credits${caveat}`);
}
