// Node.js has zstd from 22.15 on. Earlier versions use a native module, which may have to be compiled.
import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import { missingNativeModule } from '@vedic/common';
import { FramedInput } from './framed-input.js';
import { chunksOf, Gap, type ByteSource } from './source.js';

const OUTPUT_BYTES = 256 * 1024;
/** Scrapers compress with --long=31, a window that the decoder refuses by default. */
const MAX_WINDOW_LOG = 31;
const WINDOW_LOG_PARAMETER = 100;
const FRAME_MAGIC = 0xfd2fb528;
/** Its last four bits are free. */
const SKIPPABLE_MAGIC = 0x184d2a50;
const REPEATED_BYTE_BLOCK = 1;

const { createZstdDecompress } = zlib as { createZstdDecompress?: (options: object) => Transform };

function damage(what: string): Gap {
  return new Gap(`its zstd data is damaged (${what})`, /unknown frame descriptor/i.test(what));
}

/** The header, each block and the checksum of the frame that starts here (RFC 8878). */
async function* partsOfFrame(input: FramedInput): AsyncGenerator<Buffer> {
  const start = await input.take(5);
  const flags = start[4];
  const isSingleSegment = (flags >> 5) & 1;
  const contentSizeBytes = [isSingleSegment, 2, 4, 8][flags >> 6];
  const dictionaryIdBytes = [0, 1, 2, 4][flags & 3];
  yield Buffer.concat([start, await input.take(1 - isSingleSegment + dictionaryIdBytes + contentSizeBytes)]);
  for (let isLast = false; !isLast;) {
    const head = await input.take(3);
    const fields = head.readUIntLE(0, 3);
    isLast = (fields & 1) === 1;
    yield Buffer.concat([head, await input.take(((fields >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : fields >> 3)]);
  }
  if (flags & 4) yield input.take(4);
}

/** A step that fails loses its output, so each gets one block. */
async function* decodeFrame(input: FramedInput): AsyncGenerator<Buffer> {
  const stream = createZstdDecompress!({ chunkSize: OUTPUT_BYTES, params: { [WINDOW_LOG_PARAMETER]: MAX_WINDOW_LOG } });
  const ready: Buffer[] = [];
  let wake: (error?: Error | null) => void = () => {};
  stream.on('data', (chunk: Buffer) => ready.push(chunk)).on('error', (error) => wake(error));
  try {
    for await (const part of partsOfFrame(input)) {
      const error = await new Promise<Error | null | undefined>((resolve) => stream.write(part, (wake = resolve)));
      // Output that the stream still holds comes as `data` events.
      while (stream.read() !== null);
      yield* ready.splice(0);
      if (error) throw damage(error.message);
    }
  } finally {
    stream.destroy();
  }
}

/** Frames are told apart here, since Node's decoder may stop after the first, or take a cut one for whole. */
async function* decodeWithNode(source: ByteSource): AsyncGenerator<Buffer | Gap> {
  const input = new FramedInput(source);
  try {
    while (await input.has(1)) {
      const magic = (await input.has(4)) ? input.bytes.readUInt32LE() : null;
      if (magic === FRAME_MAGIC) yield* decodeFrame(input);
      else if (magic === null || (magic & ~0xf) === SKIPPABLE_MAGIC) {
        for (let left = (await input.take(8)).readUInt32LE(4); left > 0;)
          left -= (await input.take(Math.min(left, OUTPUT_BYTES))).length;
      } else throw damage('unknown frame descriptor');
    }
  } catch (error) {
    if (!(error instanceof Gap)) throw error;
    yield error;
  }
}

async function* decodeWithModule(source: ByteSource): AsyncGenerator<Buffer | Gap> {
  const loaded = await import('zstd-napi/binding.js').catch((error: unknown) => {
    throw missingNativeModule('zstd-napi', 'Reading zst', 'Node.js 22.15 or later', error);
  });
  const { DCtx, DParameter } = loaded.default;
  const context = new DCtx();
  context.setParameter(DParameter.windowLogMax, MAX_WINDOW_LOG);
  const output = Buffer.allocUnsafe(OUTPUT_BYTES);
  // A call that fails loses its output, so each gets only what the decoder asks for: one block, or the checksum.
  let wanted = 0;
  for await (const chunk of chunksOf(source, 128 * 1024)) {
    let input = chunk as Buffer;
    for (let isFull = false; input.length > 0 || (isFull && wanted > 0);) {
      let produced: number, used: number;
      try {
        [wanted, produced, used] = context.decompressStream(
          output,
          input.subarray(0, isFull && wanted ? 0 : wanted || 1),
        );
      } catch (error) {
        return yield damage((error as Error).message);
      }
      input = input.subarray(used);
      isFull = produced === output.length;
      yield output.subarray(0, produced);
    }
  }
  if (wanted > 0) yield new Gap('the file ends early');
}

export const decodeZstd = createZstdDecompress ? decodeWithNode : decodeWithModule;
