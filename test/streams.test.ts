import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mergeSorted } from '@vedic/common';
import { csvRows, matchRecords } from '@vedic/query/tables';
import { inBoth } from '../packages/query/src/questions/edits/text-changes.js';

const rising = (a: number, b: number): number => a - b;

/** Streams that are in `open` from their first item until they are closed. An error among the items is thrown. */
function streams<T>(...lists: (T | Error)[][]): { open: Set<number>; inputs: Generator<T>[] } {
  const open = new Set<number>();
  const inputs = lists.map(function* (items, number) {
    open.add(number);
    try {
      for (const item of items) {
        if (item instanceof Error) throw item;
        yield item;
      }
    } finally {
      open.delete(number);
    }
  });
  return { open, inputs };
}

test('a merge is in order, and the earlier input wins a tie', () => {
  const merged = mergeSorted([['b', 'ccc'], [], ['a', 'dd']], (a, b) => a.length - b.length);
  assert.deepEqual([...merged], ['b', 'a', 'dd', 'ccc']);
});

test('a merge that is left early closes its inputs, also through another merge', () => {
  const { open, inputs } = streams([1, 4], [2, 5], [3, 6]);
  const merged = mergeSorted([inputs[0], mergeSorted(inputs.slice(1), rising)], rising);
  assert.deepEqual([merged.next().value, open.size], [1, 3]);
  merged.return(undefined);
  assert.equal(open.size, 0);
});

test('a merge closes its inputs when one of them, or the comparison, throws', () => {
  const fault = new Error('planted');
  const throwing = (): number => {
    throw fault;
  };
  for (const [middle, compare] of [
    [[fault], rising],
    [[2, fault], rising],
    [[2, 5], throwing],
  ] as const) {
    const { open, inputs } = streams([1, 4], [...middle], [3, 6]);
    assert.throws(() => [...mergeSorted(inputs, compare)], fault);
    assert.equal(open.size, 0);
  }
});

test('an input that cannot be closed does not keep the others open', () => {
  const stuck: IterableIterator<number> = {
    [Symbol.iterator]: () => stuck,
    next: () => ({ value: 2 }),
    return: () => assert.fail('stuck'),
  };
  const { open, inputs } = streams([1, 4], [3, 6]);
  const merged = mergeSorted([inputs[0], stuck, inputs[1]], rising);
  merged.next();
  assert.throws(() => merged.return(undefined), /stuck/);
  assert.equal(open.size, 0);
});

test('the edits that both added and removed a text close both streams, whichever ends first', () => {
  const pages = (...ids: number[]) => ids.map((id) => ({ page: { id }, changes: [{ number: 0 }] }));
  for (const lists of [
    [pages(1), pages(1, 2, 3)],
    [pages(1, 2, 3), pages(1)],
  ]) {
    const { open, inputs } = streams(...lists);
    assert.deepEqual([[...inBoth(inputs[0], inputs[1])], open.size], [pages(1), 0]);
  }
});

test('a table of matches that is left at its first piece closes them', () => {
  const matches = Array.from({ length: 1000 }, () => ({ text: 'found', groups: {}, added: null, removed: null }));
  for (const read of [(table) => table[0], (table) => csvRows(...table)]) {
    const { open, inputs } = streams(matches);
    const [first] = read(matchRecords(inputs[0]));
    assert.match(JSON.stringify(first), /found/);
    assert.equal(open.size, 0);
  }
});
