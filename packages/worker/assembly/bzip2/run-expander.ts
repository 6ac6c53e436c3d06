import { ByteList } from '../../../common/assembly/lists';

/** Nearly every block's text fits. One of long runs can reach 46 MB, and comes in parts. */
const PART_BYTES = 3 << 19;
const LONGEST_RUN = 4 + 255;

/** Undoes bzip2's first step, in which four equal bytes are followed by the number of further ones. */
@unmanaged
export class RunExpander {
  private at: usize = 0;
  private end: usize = 0;

  get isDone(): bool {
    return this.at === this.end;
  }

  start(text: usize, size: i32): void {
    this.at = text;
    this.end = text + size;
  }

  expandPart(output: ByteList): void {
    const end = this.end;
    let at = this.at;
    let out = output.refill(PART_BYTES + LONGEST_RUN + 16);
    for (const full = out + PART_BYTES; at < end && out < full;) {
      const bytes = v128.load(at);
      v128.store(out, bytes);
      const threes = v128.and(i8x16.eq(bytes, v128.load(at, 1)), i8x16.eq(bytes, v128.load(at, 2)));
      const fours = i8x16.bitmask(v128.and(threes, i8x16.eq(bytes, v128.load(at, 3))));
      if (fours === 0 || at + ctz(fours) + 4 >= end) {
        at += 16;
        out += 16;
        continue;
      }
      at += ctz(fours);
      out += ctz(fours);
      const repeated = v128.load8_splat(at);
      const runEnd = out + 4 + load<u8>(at, 4);
      do v128.store(out, repeated);
      while ((out += 16) < runEnd);
      out = runEnd;
      at += 5;
    }
    this.at = min(at, end);
    output.length = (out - (at - this.at) - output.data) as i32;
  }
}
