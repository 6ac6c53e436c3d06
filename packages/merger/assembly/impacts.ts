import { impactOf } from '../../common/assembly/impact';

const FREQUENCIES = 8;
const RATIOS = 4096;
const UNKNOWN = 0;

/** Remembers the impacts of low frequencies in short texts, which are nearly all the postings of a wiki of short pages. */
@unmanaged
export class Impacts {
  private known: usize = heap.alloc(FREQUENCIES * RATIOS);
  private averageLength: f64 = 0;

  start(averageLength: f64): void {
    this.averageLength = averageLength;
    memory.fill(this.known, UNKNOWN as u8, FREQUENCIES * RATIOS);
  }

  @inline
  get(frequency: i32, ratio: i32): i32 {
    if (frequency >= FREQUENCIES || ratio >= RATIOS) return impactOf(frequency, ratio, this.averageLength);
    const place = this.known + frequency * RATIOS + ratio;
    if (load<u8>(place) === UNKNOWN) store<u8>(place, impactOf(frequency, ratio, this.averageLength));
    return load<u8>(place);
  }
}
