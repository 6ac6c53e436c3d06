import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import * as common from '@vedic/common';
import { packTables } from '../../packages/merger/src/pack-tables.js';
import { checkLimits } from '../../packages/coordinator/src/stages/index-pages.js';
import { Sections } from '../codecs/kernel.js';
import { tempFolder } from '../support/build.js';
import { property } from '../support/seeded.js';

const noCache = () => ({ get: () => undefined, set: (_, value) => value });

/** Runs the reduce task's packing over the plain rows that `write` gives. */
function pack(sections, write) {
  const folder = tempFolder();
  const shard = common.withFrameWriter(folder, (frames) => {
    const part = new common.PartWriter(frames);
    write(part);
    return { rows: part.finish(), file: frames.commit('rows').file };
  });
  packTables({ folder, shards: [shard] }, sections);
}

function randomColumn(random, rows, isSizes) {
  const spread = random.skewed(0, isSizes ? 2 ** 40 : 2 ** 52);
  const base = isSizes ? 0 : random.pick([0, -1, -62e9, 2 ** 51]);
  const step = isSizes ? 0 : random.pick([0, 1, -3, 1.25, 2 ** 20]);
  return random.list(rows, (row) => base + Math.floor(step * row) + random.int(0, spread));
}

property('a packed table gives back every value, of any width', 30, (random) => {
  const layout = random.pick([common.RUN_TABLE, common.VERSION_TABLE]);
  const rows = random.pick([0, 1, 63, 64, 65, 200]);
  const columns = random.list(layout.columns, (column) => randomColumn(random, rows, column < layout.offsets));
  const plain = new common.ByteWriter();
  for (let row = 0; row < rows; row++) columns.forEach((values) => plain.signed(values[row]));
  const sections = new Sections();
  pack(sections, (part) => part.write(layout.data, plain.written()));

  assert.equal(sections.sizeOf(layout.groups), common.groupsBytes(rows));
  const table = new common.PackedTable(sections, layout, noCache);
  columns.forEach((values, column) => {
    let total = 0;
    const expected = column < layout.offsets ? [0, ...values.map((size) => (total += size))] : [...values, 0];
    assert.deepEqual(
      random.list(rows + 1, (row) => table.get(column, row) + 0),
      expected,
    );
  });
});

property('a store gives back any range, across the edges of its blocks', 15, (random) => {
  const blocks = random.list(random.pick([1, 3, 63, 64, 65]), () =>
    Buffer.from(random.list(random.skewed(1, 300), () => random.skewed(0, 255))),
  );
  const bytes = Buffer.concat(blocks);
  const sections = new Sections();
  pack(sections, (rows) =>
    blocks.forEach((block) => common.writeStoreBlock(sections, rows, common.TEXT_STORE, block, 4)),
  );
  const find = common.CURRENT_FORMAT.findBlocks(sections, common.TEXT_STORE, noCache);
  const cache = new Map();
  for (let i = 0; i < 20; i++) {
    if (random.chance(0.5)) cache.clear();
    const start = random.int(0, bytes.length);
    const end = random.pick([bytes.length, random.int(start, bytes.length)]);
    const record = new common.StoredRecord({ source: sections, data: 'texts', find, cache }, start, end - start);
    const from = random.int(0, record.size);
    const to = random.int(from, record.size);
    assert.deepEqual(record.read(from, to), bytes.subarray(start + from, start + to));
    assert.deepEqual(record.read(), bytes.subarray(start, end));
  }
  assert.throws(() => find(bytes.length), { code: 'INDEX_DAMAGED' });
});

test("a merge task reads only its own stretch of a block's lists of frames", () => {
  const folder = tempFolder();
  const key = (number) => Buffer.from(String(number).padStart(3, '0'));
  const { block, offsets } = common.withFrameWriter(folder, (frames) => {
    const writer = new common.BlockWriter(frames, 10);
    const offsets = Array.from({ length: 95 }, (_, number) => {
      const offset = frames.nextOffset;
      writer.addFrame(Buffer.concat([Buffer.of(3), key(2 * number)]));
      return offset;
    });
    return { offsets, block: { directory: writer.finish(), file: frames.commit('block').file } };
  });
  const inRange = (from, to) => [...common.framesInRange(folder, block, from, to)];
  assert.deepEqual(inRange(common.NO_BYTES, common.NO_BYTES), offsets);

  // The list of the first ten frames lies just before the eleventh.
  const file = fs.readFileSync(path.join(folder, block.file));
  file[offsets[10] - 1] ^= 1;
  fs.writeFileSync(path.join(folder, block.file), file);
  assert.throws(() => inRange(key(0), key(5)), /damaged/);
  assert.deepEqual(inRange(key(40), key(63)), offsets.slice(19, 32));
});

test('more runs or versions than a segment can number are refused, with the way out', () => {
  checkLimits({ runs: common.END - 1, versions: 2 ** 31 - 2 });
  for (const counts of [
    { runs: common.END, versions: common.END },
    { runs: 1, versions: 2 ** 31 - 1 },
  ])
    assert.throws(() => checkLimits(counts), /one segment holds at most.*--namespace/);
});
