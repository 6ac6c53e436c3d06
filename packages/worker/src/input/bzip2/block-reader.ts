import { KernelPool, perKernel, type Kernel } from '@vedic/common';
import type { ByteSource } from '../source.js';
import { BlockDecoderView, ByteListView, type Exports, type Host } from './kernel.generated.js';
import { unpackRandomised } from './randomised.js';

export const MARKER_BITS = 48;
const READ_BYTES = 256 * 1024;
/** A block of text packs into less than this. One that fails is tried again with more. */
const USUAL_BLOCK_BYTES = 256 * 1024;
/** A block of 900,000 of the longest codes has 2.3 MB. */
const MAX_BLOCK_BYTES = 4 << 20;
const DAMAGE = new Error('no whole bzip2 block starts here');

export interface Marker {
  /** Offset in the file, in bits. */
  bit: number;
  /** Whether it ends a stream. Otherwise it starts a block. */
  isEnd: boolean;
}

export interface Block {
  endBit: number;
  /** Its text. Each part is valid until the next is asked for. */
  parts: Iterable<Buffer>;
}

const kernels = new KernelPool<Exports, Host>('bzip2.wasm');
const decoderOf = perKernel((kernel: Kernel<Exports, Host>) => new BlockDecoderView(kernel, kernel.call.newDecoder()));

/** Feeds a file to the kernel, and has it find markers and decode blocks. It only moves forward. */
export class BlockReader {
  private readonly kernel = kernels.take();
  private readonly decoder = decoderOf(this.kernel);
  private readonly input = new ByteListView(this.kernel, this.decoder.input);
  private hasEnded = false;

  /** `base` is the offset in the file at which `source` starts, and later of the first byte that the kernel holds. */
  constructor(
    private readonly source: ByteSource,
    private base: number,
  ) {
    this.input.length = 0;
    this.kernel.host.damage = () => {
      throw DAMAGE;
    };
  }

  /** Where the bytes that have been read end. */
  get endBit(): number {
    return 8 * (this.base + this.input.length);
  }

  async findMarker(fromBit: number): Promise<Marker | null> {
    const { kernel, decoder } = this;
    for (;;) {
      const found = kernel.call.nextMarker(decoder.pointer, fromBit - 8 * this.base);
      if (found >= 0)
        return { bit: 8 * this.base + found, isEnd: kernel.call.endsStream(decoder.pointer, found) !== 0 };
      if (this.hasEnded) return null;
      fromBit = Math.max(fromBit, this.endBit - MARKER_BITS);
      await this.readPast(fromBit, READ_BYTES);
    }
  }

  /** Null if no sound block starts at this marker. */
  async decode(bit: number): Promise<Block | null> {
    for (let wanted = USUAL_BLOCK_BYTES; ; wanted *= 4) {
      await this.readPast(bit, wanted);
      const block = await this.decodeHeld(bit);
      if (block || this.hasEnded || wanted >= MAX_BLOCK_BYTES) return block;
    }
  }

  close(): void {
    kernels.giveBack(this.kernel);
  }

  private async decodeHeld(bit: number): Promise<Block | null> {
    const { kernel, decoder } = this;
    const start = bit - 8 * this.base;
    let end: number;
    try {
      end = kernel.call.decodeBlock(decoder.pointer, start);
    } catch (error) {
      if (error === DAMAGE) return null;
      throw error;
    }
    const parts = decoder.isRandomised ? await unpackRandomised(kernel.list(decoder.input), start, end) : this.parts();
    return parts && { endBit: 8 * this.base + end, parts };
  }

  private *parts(): Generator<Buffer> {
    while (this.kernel.call.nextPart(this.decoder.pointer)) yield this.kernel.list(this.decoder.output);
  }

  /** Reads until `size` bytes from this bit on are held, or the file ends. What lies before the bit may be dropped. */
  private async readPast(bit: number, size: number): Promise<void> {
    const { kernel, decoder, input } = this;
    const unneeded = Math.floor(bit / 8) - this.base;
    if (this.hasEnded || input.length - unneeded >= size) return;
    kernel.list(decoder.input).copyWithin(0, unneeded);
    input.length -= unneeded;
    this.base += unneeded;
    while (!this.hasEnded && input.length < size) {
      const room = kernel.range(kernel.call.inputRoom(decoder.pointer, READ_BYTES), READ_BYTES);
      const got = (await this.source.read(room, 0, READ_BYTES)) as number;
      input.length += got;
      this.hasEnded = got === 0;
    }
  }
}
