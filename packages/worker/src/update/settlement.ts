import type { SettleTask } from '@vedic/common';
import type { Segment, Snapshot } from '@vedic/segment';
import { readTermList, type DeadTerm } from './term-lists.js';

/** An index on its way from one manifest to the next. */
export interface Settlement {
  task: SettleTask;
  /** Null in a build. */
  before: Snapshot | null;
  /** The segments of `before`: those that stay, and those whose live pages are now in the fresh one. */
  staying: Segment[];
  merged: Segment[];
  fresh: Segment | null;
}

/** The sorted lists of the terms of the pages that die in a segment. */
export function deadTermLists({ folder, buried }: SettleTask, { info }: Segment): Iterable<DeadTerm>[] {
  return buried
    .filter(({ segment }) => segment === info.id)
    .flatMap(({ file, lists }) => lists.map((frames) => readTermList(folder, file, frames)));
}
