// Each run numbers its texts apart, so equal texts in different runs must be found by their content.
import { sha256 } from '@vedic/common';
import type { Segment } from '../reader/segment.js';

/** A state of one of a page's runs. */
export interface PageText {
  run: number;
  state: number;
  tokens: number;
  /** The first and the last version that have it, by their number in the page. */
  first: number;
  last: number;
}

/** Bytes in each state of a run. Neighbouring states hold nearly the same slots, so only the differences are added up. */
function stateSizes(segment: Segment, run: number): Float64Array {
  const weave = segment.texts.weave(run);
  const { slots, words, presence, fragmentOf } = weave;
  const { starts } = segment.texts.runText(run, weave);
  const sizes = new Float64Array(32 * words);
  for (let slot = 0; slot < slots; slot++) {
    const size = starts[fragmentOf[slot] + 1] - starts[fragmentOf[slot]];
    for (let word = 0, carry = 0; word < words; word++) {
      const held = presence[slot * words + word];
      for (let flips = held ^ ((held << 1) | carry); flips !== 0; flips &= flips - 1) {
        const bit = flips & -flips;
        sizes[32 * word + 31 - Math.clz32(bit)] += held & bit ? size : -size;
      }
      carry = held >>> 31;
    }
  }
  for (let state = 1; state < sizes.length; state++) sizes[state] += sizes[state - 1];
  return sizes;
}

/**
 * For the first version of each wanted text, puts in `twins` the last version of an earlier run with the same text.
 * `texts` is in order of run. Few of them are ever read, since the cheaper measures go first.
 */
export function linkTwins(
  segment: Segment,
  texts: PageText[],
  isWanted: (text: PageText) => boolean,
  twins: number[],
): void {
  let measured: { run: number; sizes: Float64Array } | undefined;
  const measures: ((text: PageText) => number | string)[] = [
    ({ tokens }) => tokens,
    ({ run, state, tokens }) => {
      if (measured?.run !== run) measured = { run, sizes: stateSizes(segment, run) };
      return `${tokens} ${measured.sizes[state]}`;
    },
    ({ run, state }) => sha256(segment.texts.ofState(run, state)).toString('base64'),
  ];
  let groups: PageText[][] = [];
  for (const measure of measures) {
    const alike = new Map<number | string, PageText[]>();
    for (const text of texts) {
      const key = measure(text);
      if (!alike.get(key)?.push(text)) alike.set(key, [text]);
    }
    groups = [...alike.values()].filter((group) => group.some((text) => text.run !== group[0].run && isWanted(text)));
    texts = groups.flat().sort((a, b) => a.first - b.first);
  }
  for (const group of groups) {
    for (let i = 1; i < group.length; i++)
      if (group[i].run !== group[i - 1].run) twins[group[i].first] = group[i - 1].last;
  }
}
