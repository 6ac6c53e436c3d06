import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { Kernel } from '@vedic/common';
import { compileKernel } from '../../scripts/kernels/compile.js';

const { wasm, types } = await compileKernel('test/kernels/assembly/index.ts', true);
const kernel = new Kernel(new WebAssembly.Module(wasm));
const { call } = kernel;
kernel.host = { confirm: (isSure) => isSure };
const { PairView } = await import(
  `data:text/javascript,${encodeURIComponent(transformSync(types, { loader: 'ts' }).code)}`
);

test("a kernel's interface is made from its source", () => {
  assert.match(types, /ask\(isSure: boolean\): Pointer<'Pair'> \| 0;/);
  assert.match(types, /confirm\(isSure: 0 \| 1, pair: Pointer<'Pair'>\): boolean;/);
  const pair = new PairView(kernel, call.ask(true));
  assert.deepEqual([pair.first, pair.other, 'hidden' in pair], [0.5, 0, false]);
  pair.first = 7.25;
  assert.equal(call.firstOf(pair.pointer), 7.25);
});

test('the checked build stops at the first byte outside a block, and at a failed assertion', () => {
  const outside = /outside every live block/;
  for (const [access, last] of [
    [(offset) => call.readAt(21, offset), 17],
    [(offset) => call.storeVectorAt(32, offset), 16],
    [(size) => call.copy(40, size), 40],
  ]) {
    access(last);
    assert.throws(() => access(last + 1), outside);
  }
  assert.throws(() => call.readAt(8, -1), outside);
  assert.throws(() => call.readAfterGrowing(), outside);
  assert.throws(() => call.firstOf(0), outside);
  const pair = Object.assign(new PairView(kernel, call.ask(true)), { first: -1 });
  assert.throws(() => call.firstOf(pair.pointer), /assembly\/index\.ts:\d+: the first is positive/);
});
