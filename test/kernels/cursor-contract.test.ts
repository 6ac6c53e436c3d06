import assert from 'node:assert/strict';
import { test } from 'node:test';
import { END, Kernel } from '@vedic/common';
import { compileKernel } from '../../scripts/kernels/compile.js';

const { wasm } = await compileKernel('test/kernels/assembly/cursors.ts', true);
const { call } = new Kernel(new WebAssembly.Module(wasm));

test('a cursor that keeps the contract passes the checked build', () => {
  const cursor = call.openLeaf();
  const found = [0, 0, 3, 7, 10].map((target) => call.seek(cursor, target));
  assert.deepEqual([found, call.narrow(cursor, 10), call.bound(cursor)], [[0, 0, 10, 10, 10], 1, 0]);
  call.count(cursor, 10);
  assert.deepEqual([call.seek(cursor, 21), call.seek(cursor, 30)], [END, END]);
  call.rewind(cursor);
  assert.equal(call.seek(cursor, 0), 0);
});

test('a broken cursor is caught, also inside another', () => {
  assert.equal(call.seek(call.open(20, 0), 5), 10);
  assert.throws(() => call.seek(call.open(10, 4), 5), /went backwards or past END/);
  assert.throws(() => call.seek(call.open(END, END + 1), 25), /went backwards or past END/);
});

test('a target that falls, or is no run, is caught', () => {
  const cursor = call.openLeaf();
  call.seek(cursor, 7);
  assert.throws(() => call.seek(cursor, 6), /has fallen/);
  for (const target of [-1, END]) assert.throws(() => call.seek(call.openLeaf(), target), /is no run/);
});

test('a question about a run that was not just yielded is caught', () => {
  const notYielded = /did not yield/;
  for (const ask of [call.narrow, call.count, call.bound]) {
    // Before the first seek; at a run that was only suggested; at the end.
    for (const targets of [[], [3], [10, 21]]) {
      const cursor = call.openLeaf();
      for (const target of targets) call.seek(cursor, target);
      assert.throws(() => ask(cursor, 10), notYielded);
    }
  }
  const cursor = call.openLeaf();
  call.seek(cursor, 10);
  assert.throws(() => call.narrow(cursor, 20), notYielded);
});
