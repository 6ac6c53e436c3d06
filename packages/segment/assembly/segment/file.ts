// A segment's bytes, through a cache of the pages that the host has read and checked. The host's own cache of pages
// holds other sections (terms, titles, text): sharing one would cost a call across the boundary for every read.
import { check } from '../../../common/assembly/damage';
import { allocateInts, ByteList, Ints } from '../../../common/assembly/lists';
import { PAGE_BYTES, PAGE_DATA } from '../../../common/src/format/constants';
import { powerOfTwoAbove } from './block-cache';

declare function loadPage(page: i32, target: usize): void;

/** No record comes near this size. */
const MAX_RECORD_BYTES: u64 = 1 << 28;

/** The directory is this many times larger than the cache, since two pages that share an entry evict each other. */
const PLACES_PER_SLOT = 16;

@unmanaged
export class PageCache {
  /** By the low bits of a page: the slot that it was last put in. */
  private directory: Ints;
  private mask: i32;
  /** By slot: its page plus one, and its memory, which is taken only once it is used. */
  private pageInSlot: Ints;
  private memoryOfSlot: Ints;
  private used: i32 = 0;
  private random: u32 = 0;

  constructor(private slots: i32) {
    const places = powerOfTwoAbove(slots * PLACES_PER_SLOT);
    this.directory = allocateInts(places).fill(0, places);
    this.mask = places - 1;
    this.pageInSlot = allocateInts(slots).fill(0, slots);
    this.memoryOfSlot = allocateInts(slots);
  }

  /** The page's address. It is padded, so an eight-byte load is safe anywhere in it. */
  @inline
  get(page: i32): usize {
    const slot = this.directory[page & this.mask];
    return this.memoryOfSlot[this.pageInSlot[slot] === page + 1 ? slot : this.load(page)];
  }

  private load(page: i32): i32 {
    const slot = this.used < this.slots ? this.newSlot() : this.anySlot();
    loadPage(page, this.memoryOfSlot[slot]);
    this.pageInSlot[slot] = page + 1;
    this.directory[page & this.mask] = slot;
    return slot;
  }

  private newSlot(): i32 {
    this.memoryOfSlot[this.used] = heap.alloc(PAGE_BYTES + 8) as i32;
    return this.used++;
  }

  /** Evicts at random. Evicting the oldest would give no hits when a scan larger than the cache is repeated. */
  private anySlot(): i32 {
    this.random = this.random * 1664525 + 1013904223;
    return (((this.random as u64) * this.slots) >> 32) as i32;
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
