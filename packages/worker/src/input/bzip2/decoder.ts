import { Gap, type ByteSource } from '../source.js';
import { BlockReader, MARKER_BITS, type Marker } from './block-reader.js';

const STREAM_HEADER_BITS = 32;
const CRC_BITS = 32;

/** Where the next stream's header would start. */
function streamEnd(end: Marker): number {
  return Math.ceil((end.bit + MARKER_BITS + CRC_BITS) / 8) * 8;
}

function damage(bit: number): Gap {
  return new Gap(`its bzip2 block at byte ${Math.floor(bit / 8)} is damaged or fails its CRC`);
}

/** Decodes the blocks that start at or after byte `from` of a file, each checked by its CRC before any of it is given out. */
export class Bzip2Decoder {
  /** Unpacked bytes of the blocks that start before byte `to`. Infinity until they have all been given out. */
  rangeLength = Infinity;
  private produced = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly from = 0,
    private readonly to = Infinity,
  ) {}

  async *chunks(): AsyncGenerator<Buffer | Gap> {
    const reader = new BlockReader(this.source, this.from);
    try {
      yield* this.readStreams(reader);
    } finally {
      reader.close();
    }
  }

  /**
   * Markers are searched for only at the start of a range and after damage, where one may be there by chance. Its block
   * then fails like a damaged one. The scanner ignores a gap at the start of a range, which the range before reads past.
   */
  private async *readStreams(reader: BlockReader): AsyncGenerator<Buffer | Gap> {
    let expected = this.from === 0 ? STREAM_HEADER_BITS : null;
    let closedAt = Infinity;
    for (let marker = await reader.findMarker(8 * this.from); marker;) {
      const { bit, isEnd }: Marker = marker;
      if (expected !== null && bit !== expected) yield damage(expected);
      closedAt = isEnd ? streamEnd(marker) : Infinity;
      const block = isEnd ? null : await reader.decode(bit);
      if (block && bit >= 8 * this.to) this.rangeLength = Math.min(this.rangeLength, this.produced);
      for (const part of block?.parts ?? []) {
        this.produced += part.length;
        yield part;
      }
      expected = isEnd ? closedAt + STREAM_HEADER_BITS : (block?.endBit ?? null);
      marker = await reader.findMarker(block?.endBit ?? bit + 1);
      if (marker && expected === null) yield damage(bit);
    }
    this.rangeLength = Math.min(this.rangeLength, this.produced);
    if (closedAt > reader.endBit) yield new Gap('the file ends early');
    else if (closedAt < reader.endBit) yield new Gap(`what follows byte ${closedAt / 8} is no whole bzip2 block`, true);
  }
}
