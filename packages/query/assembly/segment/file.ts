// A segment's bytes, through a cache of the pages that the host has read and checked. The host's own cache of pages
// holds other sections (terms, titles, text): sharing one would cost a call across the boundary for every read.
import { check } from '../../../common/assembly/damage';
import { allocateInts, ByteList, Ints } from '../../../common/assembly/lists';
import { PAGE_BYTES, PAGE_DATA } from '../../../common/src/format/constants';

declare function loadPage(page: i32, target: usize): void;

/** No record comes near this size. */
const MAX_RECORD_BYTES: u64 = 1 << 28;

/** Each page has one slot, so that a hit costs a compare. */
@unmanaged
export class PageCache {
  /** By slot: its page plus one, and its memory, which is taken only once it is used. */
  private pageInSlot: Ints;
  private memoryOfSlot: Ints;

  constructor(private slots: i32) {
    this.pageInSlot = allocateInts(slots).fill(0, slots);
    this.memoryOfSlot = allocateInts(slots).fill(0, slots);
  }

  /** Eight bytes may be loaded from any place in it. */
  @inline
  get(page: i32): usize {
    const slot = (page as u32) % (this.slots as u32);
    if (this.pageInSlot[slot] !== page + 1) this.load(page, slot);
    return this.memoryOfSlot[slot];
  }

  private load(page: i32, slot: i32): void {
    if (this.memoryOfSlot[slot] === 0) this.memoryOfSlot[slot] = heap.alloc(PAGE_BYTES + 8) as i32;
    loadPage(page, this.memoryOfSlot[slot]);
    this.pageInSlot[slot] = page + 1;
  }
}

@unmanaged
export class Section {
  private straddling: usize = heap.alloc(8);

  constructor(
    private pages: PageCache,
    private start: u64,
    public size: u64,
  ) {}

  copy(start: u64, size: i32, target: usize): void {
    check(size >= 0 && start <= this.size && (size as u64) <= this.size - start);
    const from = this.start + start;
    for (let page = (from / PAGE_DATA) as i32, within = (from % PAGE_DATA) as i32; size > 0; page++, within = 0) {
      const taken = min(size, PAGE_DATA - within);
      memory.copy(target, this.pages.get(page) + within, taken);
      target += taken;
      size -= taken;
    }
  }

  /** Puts `[start, end)` in `record`, with zeros after it, which stop any number that runs over its end. */
  readRecord(start: u64, end: u64, record: ByteList): ByteList {
    check(start <= end && end <= this.size && end - start < MAX_RECORD_BYTES);
    const size = (end - start) as i32;
    this.copy(start, size, record.refill(size));
    v128.store(record.data + size, i32x4.splat(0));
    return record;
  }

  /** Little-endian. */
  readFixed(start: u64, width: i32): u64 {
    assert(width > 0 && width <= 8);
    check(start < this.size && (width as u64) <= this.size - start);
    const from = this.start + start;
    const page = from / PAGE_DATA;
    const within = (from - page * PAGE_DATA) as i32;
    let address = this.straddling;
    if (within + width > PAGE_DATA) this.copy(start, width, address);
    else address = this.pages.get(page as i32) + within;
    return load<u64>(address) & ((-1 as u64) >> (64 - 8 * width));
  }
}
