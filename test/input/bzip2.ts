// Texts that stress each step of bzip2, other programs that pack them, and the decoder alone.
import { execFileSync, spawnSync } from 'node:child_process';
import { Bzip2Decoder } from '../../packages/worker/src/input/bzip2/decoder.js';
import { ChunkSource, Gap } from '../../packages/worker/src/input/source.js';
import { Random } from '../../scripts/bench/random.js';
import { sevenZip } from './pack.js';

function filled(size, next) {
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size;) at += next().copy(bytes, at);
  return bytes;
}

function noise(random, size, alphabet = 256) {
  return Buffer.alloc(size).map(() => random.below(alphabet));
}

/** Each takes a quick generator, since a text needs far more draws than fast-check should record. */
const MAKERS = {
  noise: (random, size) => noise(random, size),
  'a few letters': (random, size) => noise(random, size, random.between(1, 40)),
  'rare letters, with long codes': (random, size) =>
    Buffer.alloc(size).map(() => Math.min(255, -4 * Math.log2(1 - random.next()))),
  'short runs': (random, size) => filled(size, () => Buffer.alloc(random.between(1, 6), random.below(3))),
  'runs near the longest': (random, size) =>
    filled(size, () => Buffer.alloc(random.pick([4, 5, 250, 251, 255, 256, 259, 260, 510]), random.pick([0, 1, 251]))),
  periodic: (random, size) => {
    const period = noise(random, Math.ceil(size ** random.next()));
    return Buffer.alloc(size - (size % period.length), period);
  },
  history: (random, size) => {
    const text = noise(random, random.between(1, 5000), 60);
    return filled(size, () => ((text[random.below(text.length)] = random.below(256)), text));
  },
};

export const SHAPES = Object.keys(MAKERS);

export function randomText(random, shape, size) {
  return MAKERS[shape](new Random(random.int(1, 1e9)), size);
}

function program(name) {
  if (spawnSync(name, ['--help']).error) return {};
  return { [name]: async (input, level) => execFileSync(name, [`-${level}c`], { input, maxBuffer: 1 << 26 }) };
}

/** 7-Zip is always at hand. CI installs the other two. */
export const ENCODERS = {
  '7-Zip': (text, level) => sevenZip({ text }, '-tbzip2', `-md=${100_000 * level}b`),
  ...program('bzip2'),
  ...program('lbzip2'),
};

function* cut(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The stretches of text between the gaps. */
export async function unpack(packed, { from = 0, to = Infinity, readSize = 1 << 20 } = {}) {
  const decoder = new Bzip2Decoder(new ChunkSource(cut(packed.subarray(from), readSize)), from, to);
  const stretches = [[]];
  const gaps = [];
  for await (const chunk of decoder.chunks()) {
    if (chunk instanceof Gap) {
      gaps.push(chunk.reason);
      stretches.push([]);
    } else stretches.at(-1).push(Buffer.from(chunk));
  }
  return { stretches: stretches.map((parts) => Buffer.concat(parts)), gaps, rangeLength: decoder.rangeLength };
}
