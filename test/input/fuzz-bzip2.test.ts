import assert from 'node:assert/strict';
import { test } from 'node:test';
import { property, Random } from '../support/seeded.js';
import { ENCODERS, randomText, SHAPES, unpack } from './bzip2.js';

const pack = ENCODERS['7-Zip'];
const anyEncoder = (random) => random.pick(Object.values(ENCODERS));

async function assertUnpacks(packed, text, options?) {
  const { stretches, gaps } = await unpack(packed, options);
  assert.deepEqual(gaps, []);
  assert.ok(stretches[0].equals(text), `${stretches[0].length} bytes came that are not the ${text.length} packed`);
}

for (const shape of SHAPES) {
  property(`bzip2 unpacks what other programs pack: ${shape}`, 8, async (random) => {
    const text = randomText(random, shape, random.skewed(1, 300_000));
    const packed = await anyEncoder(random)(text, random.int(1, 9));
    await assertUnpacks(packed, text, { readSize: random.skewed(50, 1e6) });
  });
}

for (const [name, encode] of Object.entries(ENCODERS)) {
  test(`full blocks of every level unpack, as ${name} writes them`, async () => {
    const random = new Random(1);
    for (let level = 1; level <= 9; level++) {
      const text = randomText(random, level === 9 ? 'noise' : 'history', 100_000 * level + 5000);
      await assertUnpacks(await encode(text, level), text);
    }
  });
}

test('an empty stream has no text', async () => assertUnpacks(await pack(Buffer.alloc(0), 9), Buffer.alloc(0)));

test('a block whose text is far longer than the block unpacks whole', async () => {
  const text = Buffer.concat([Buffer.alloc(5e6, 'a'), Buffer.from('between'), Buffer.alloc(3e6, 'b')]);
  await assertUnpacks(await pack(text, 9), text);
});

test('a randomised block, as the first versions of bzip2 wrote, unpacks and is checked', async () => {
  const text = Buffer.alloc(1000, 'The tide runs through the sound. ');
  // In a text this short, randomising changes the lowest bit of one byte.
  const scrambled = Buffer.from(text);
  scrambled[617] ^= 1;
  const [plain, packed] = [await pack(text, 1), await pack(scrambled, 1)];
  // The CRC comes after the header and the marker, and the flag after the CRC.
  packed[14] |= 0x80;
  assert.match((await unpack(packed)).gaps.join(), /block at byte 4 is damaged/);
  plain.copy(packed, 10, 10, 14);
  await assertUnpacks(packed, text);
});

property('ranges of bzip2 together give each block once', 10, async (random) => {
  const texts = random.list(random.int(1, 4), () => randomText(random, 'history', random.skewed(1, 250_000)));
  const packed = Buffer.concat(await Promise.all(texts.map((text) => anyEncoder(random)(text, 1))));
  const cuts = random.list(random.int(1, 6), () => random.int(1, packed.length)).sort((a, b) => a - b);
  const parts = [];
  for (const [i, from] of [0, ...cuts].entries()) {
    const { stretches, rangeLength } = await unpack(packed, { from, to: cuts[i] });
    parts.push(Buffer.concat(stretches).subarray(0, rangeLength));
  }
  assert.ok(Buffer.concat(parts).equals(Buffer.concat(texts)));
});

const DAMAGES = [
  (random, bytes, at) => ((bytes[at] ^= 1 << random.int(0, 7)), bytes),
  (random, bytes, at) => bytes.fill(random.pick([0, 255]), at, Math.min(bytes.length, at + random.skewed(1, 5000))),
  (random, bytes, at) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + random.skewed(1, 100))]),
  (random, bytes, at) => Buffer.concat([bytes.subarray(0, at), randomText(random, 'noise', random.skewed(1, 50_000))]),
  (_, bytes, at) => bytes.subarray(0, at),
];

property('a damaged block gives a gap or its very text, and the blocks around it are whole', 25, async (random) => {
  const text = randomText(random, random.pick(SHAPES), random.skewed(1, 60_000));
  const [before, after] = [Buffer.from('before'), Buffer.from('after')];
  const [first, packed, last] = [await pack(before, 1), await anyEncoder(random)(text, 1), await pack(after, 1)];
  for (let round = 0; round < 40; round++) {
    // Most often in the tables at its start, which steer the rest.
    const at = random.pick([random.skewed, random.int]).call(random, 4, packed.length - 1);
    const damaged = random.pick(DAMAGES)(random, Buffer.from(packed), at);
    const isLast = random.chance(0.3);
    const { stretches, gaps } = await unpack(Buffer.concat([first, damaged, ...(isLast ? [] : [last])]));
    const around = (middle) => Buffer.concat([before, ...middle, ...(isLast ? [] : [after])]);
    const got = Buffer.concat(stretches);
    assert.ok(got.equals(around([text])) || (gaps.length > 0 && got.equals(around([]))), `damage at byte ${at}`);
  }
});
