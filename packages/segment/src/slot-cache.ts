const MAX_SLOTS = 1 << 15;

/**
 * Keeps things that are numbered from 0, within a budget of bytes. Each number has one slot, so that a hit costs a
 * compare: a query looks up thousands of runs, and a linked LRU's bookkeeping was a tenth of its time.
 */
export class SlotCache<T> {
  private readonly mask: number;
  private readonly values: (T | undefined)[];
  /** Pairs of number + 1 and size. */
  private readonly entries: Int32Array;
  private bytes = 0;
  private hand = 0;

  constructor(
    count: number,
    private readonly maxBytes: number,
  ) {
    const slots = 2 ** Math.ceil(Math.log2(Math.max(1, Math.min(count, MAX_SLOTS, maxBytes / 256))));
    this.mask = slots - 1;
    this.values = new Array<T | undefined>(slots).fill(undefined);
    this.entries = new Int32Array(2 * slots);
  }

  get(number: number): T | undefined {
    const slot = number & this.mask;
    return this.entries[2 * slot] === number + 1 ? this.values[slot] : undefined;
  }

  /** Something larger than the budget is still kept, alone, since whoever asked for it will ask again at once. */
  set(number: number, value: T, bytes: number): T {
    const slot = number & this.mask;
    this.drop(slot);
    // An odd stride visits every slot, and spreads the losses, so that a scan in order still finds most of what fits.
    while (this.bytes > 0 && this.bytes + bytes > this.maxBytes)
      this.drop((this.hand = (this.hand + 0x9e37) & this.mask));
    this.values[slot] = value;
    this.entries[2 * slot] = number + 1;
    this.bytes += this.entries[2 * slot + 1] = bytes;
    return value;
  }

  private drop(slot: number): void {
    this.bytes -= this.entries[2 * slot + 1];
    this.entries[2 * slot] = this.entries[2 * slot + 1] = 0;
    this.values[slot] = undefined;
  }
}
