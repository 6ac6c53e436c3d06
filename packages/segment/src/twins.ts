// Each run numbers its texts apart, so equal texts in different runs must be found by their content.
import { sha256 } from '@vedic/common';
import type { Segment } from './segment.js';

/** A state of one of a page's runs. */
export interface PageText {
  run: number;
  state: number;
  tokens: number;
  /** The first and the last version that have it, by their number in the page. */
  first: number;
  last: number;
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
      if (measured?.run !== run) measured = { run, sizes: segment.texts.stateSizes(run) };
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
