// Each run numbers its texts by itself, so equal texts in different runs must be found by their content.
import { NO_STATE, sha256 } from '@vedic/common';
import type { Texts } from './texts.js';

export interface VersionText {
  run: number;
  state: number;
  tokens: number;
}

/** A state of a run, with the indexes of the first and the last version that have it. */
interface DistinctText extends VersionText {
  first: number;
  last: number;
}

/** The groups of equal texts that span runs and have a text first seen at `from` or later. Cheap measures go first, so few texts are read. */
function equalAcrossRuns(texts: Texts, candidates: DistinctText[], from: number): DistinctText[][] {
  let measured: { run: number; sizes: Float64Array } | undefined;
  const measures: ((text: DistinctText) => number | string)[] = [
    ({ tokens }) => tokens,
    ({ run, state, tokens }) => {
      if (measured?.run !== run) measured = { run, sizes: texts.stateSizes(run) };
      return `${tokens} ${measured.sizes[state]}`;
    },
    ({ run, state }) => sha256(texts.ofState(run, state)).toString('base64'),
  ];
  let groups: DistinctText[][] = [];
  for (const measure of measures) {
    const alike = new Map<number | string, DistinctText[]>();
    for (const text of candidates) {
      const key = measure(text);
      if (!alike.get(key)?.push(text)) alike.set(key, [text]);
    }
    groups = [...alike.values()].filter((group) =>
      group.some(({ run, first }) => run !== group[0].run && first >= from),
    );
    candidates = groups.flat().sort((a, b) => a.first - b.first);
  }
  return groups;
}

/**
 * For each of some consecutive versions of a page: the index of its twin, the latest earlier one with the same text, or
 * -1. Before the index `from`, a twin in another run may be missed.
 */
export function findTwins(texts: Texts, versions: VersionText[], from: number): number[] {
  const distinct: DistinctText[] = [];
  let byState: DistinctText[] = [];
  const twins = versions.map(({ run, state, tokens }, index) => {
    if (index > 0 && run !== versions[index - 1].run) byState = [];
    if (state === NO_STATE) return -1;
    if (!byState[state]) distinct.push((byState[state] = { run, state, tokens, first: index, last: -1 }));
    const twin = byState[state].last;
    byState[state].last = index;
    return twin;
  });
  if (distinct[0]?.run === distinct.at(-1)?.run) return twins;
  for (const group of equalAcrossRuns(texts, distinct, from)) {
    for (let i = 1; i < group.length; i++)
      if (group[i].run !== group[i - 1].run) twins[group[i].first] = group[i - 1].last;
  }
  return twins;
}
