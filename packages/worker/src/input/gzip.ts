// Members are framed here and only inflated by zlib. Its own gunzip drops the last output of a member that has a bad CRC
// or garbage after it, and silently stops at padding between members.
import zlib from 'node:zlib';
import { ENDS_EARLY, FramedInput } from './framed-input.js';
import { Gap, type ByteSource } from './source.js';

const OUTPUT_BYTES = 256 * 1024;
/** Small inputs bound the output of one step: deflate expands at most a thousandfold. */
const MAX_STEP_BYTES = 32 * 1024;
const FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16 };

function damage(what: string, mayTrail = false): Gap {
  return new Gap(`its gzip data is damaged (${what})`, mayTrail);
}

async function skipHeader(input: FramedInput): Promise<void> {
  await input.has(2);
  if (input.bytes[0] !== 0x1f || (input.bytes[1] ?? 0x8b) !== 0x8b) throw damage('a member has no header', true);
  const flags = (await input.take(10))[3];
  if (flags & FLAGS.extra) await input.take((await input.take(2)).readUInt16LE());
  for (const flag of [FLAGS.name, FLAGS.comment]) {
    if (flags & flag && (await input.dropUntil((byte) => byte === 0))) input.drop(1);
  }
  if (flags & FLAGS.headerCrc) await input.take(2);
}

/** Inflates one step ahead of the reader, and leaves `input` at the member's trailer. */
async function* inflate(input: FramedInput): AsyncGenerator<Buffer> {
  const stream = zlib.createInflateRaw({ chunkSize: OUTPUT_BYTES });
  const ready: Buffer[] = [];
  let failure: Gap | null = null;
  let wake = (): void => {};
  stream.on('data', (chunk: Buffer) => ready.push(chunk));
  stream.on('error', (error) => {
    failure = damage(error.message);
    wake();
  });
  try {
    for (let isOver = false; !isOver && !failure;) {
      if (!(await input.has(1))) failure = ENDS_EARLY;
      else {
        // A step that fails loses its output, so each is a small share of what came before it.
        const step = input.bytes.subarray(0, Math.min(MAX_STEP_BYTES, 128 + Math.floor(input.used / 32)));
        const [earlier, before] = [ready.splice(0), stream.bytesWritten];
        const written = new Promise<void>((resolve) => (wake = resolve));
        stream.write(step, (error) => error || wake());
        yield* earlier;
        await written;
        input.drop(stream.bytesWritten - before);
        isOver = stream.bytesWritten - before < step.length;
      }
    }
    // Output that the stream still holds comes as `data` events.
    while (stream.read() !== null);
    yield* ready;
    if (failure) throw failure;
  } finally {
    stream.destroy();
  }
}

export async function* decodeGzip(source: ByteSource): AsyncGenerator<Buffer | Gap> {
  const input = new FramedInput(source);
  try {
    while (await input.dropUntil((byte) => byte !== 0)) {
      await skipHeader(input);
      let crc = 0;
      for await (const chunk of inflate(input)) {
        crc = zlib.crc32(chunk, crc);
        yield chunk;
      }
      if ((await input.take(8)).readUInt32LE() !== crc) yield damage('a member fails its CRC');
    }
  } catch (error) {
    if (!(error instanceof Gap)) throw error;
    yield error;
  }
}
