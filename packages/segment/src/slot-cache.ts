const MAX_SLOTS = 1 << 15;

/**
 * Keeps things that are numbered from 0, within a budget of bytes. It is direct-mapped: each number has one slot, so
 * a hit costs one comparison. A query looks up thousands of runs, and the bookkeeping of an LRU would take a tenth of its time.
 */
export class SlotCache<T> {
  bytes = 0;
  private readonly mask: number;
  private readonly values: (T | undefined)[];
  /** Pairs of number + 1 and size. */
  private readonly entries: Int32Array;
  private hand = 0;

  constructor(
    count: number,
    readonly maxBytes: number,
  ) {
    const slots = 2 ** Math.ceil(Math.log2(Math.max(1, Math.min(count, MAX_SLOTS, maxBytes / 256))));
    this.mask = slots - 1;
    this.values = new Array<T | undefined>(slots).fill(undefined);
    this.entries = new Int32Array(2 * slots);
  }

  /** What it takes when it is empty. */
  get tableBytes(): number {
    return 16 * this.values.length;
  }

  get(number: number): T | undefined {
    const slot = number & this.mask;
    return this.entries[2 * slot] === number + 1 ? this.values[slot] : undefined;
  }

  /** Something larger than the budget is still kept, alone, since whoever asked for it will ask again at once. */
  set(number: number, value: T, bytes: number): T {
    const slot = number & this.mask;
    this.drop(slot);
    this.shrinkTo(Math.max(0, this.maxBytes - bytes));
    this.values[slot] = value;
    this.entries[2 * slot] = number + 1;
    this.bytes += this.entries[2 * slot + 1] = Math.min(Math.ceil(bytes), 2 ** 31 - 1);
    return value;
  }

  /** Removes a value and returns it. */
  take(number: number): T | undefined {
    const value = this.get(number);
    if (value !== undefined) this.drop(number & this.mask);
    return value;
  }

  shrinkTo(bytes: number): void {
    // An odd stride visits every slot, and spreads the losses, so that a scan in order still finds most of what fits.
    while (this.bytes > bytes) this.drop((this.hand = (this.hand + 0x9e37) & this.mask));
  }

  private drop(slot: number): void {
    this.bytes -= this.entries[2 * slot + 1];
    this.entries[2 * slot] = this.entries[2 * slot + 1] = 0;
    this.values[slot] = undefined;
  }
}
