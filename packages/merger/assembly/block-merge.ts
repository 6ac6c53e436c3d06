import { ByteList, List } from '../../common/assembly/lists';
import { BlockReader } from './block-reader';

/** Yields the records of several blocks by key, and those of one key in block order, which is run order. */
@unmanaged
export class BlockMerge {
  /** The range of keys, which the host fills before it adds blocks. An empty `upper` has no end. */
  lower: ByteList = new ByteList();
  upper: ByteList = new ByteList();
  /** Kept from merge to merge, with their buffers. */
  private readers: List<BlockReader> = new List<BlockReader>();
  private blocks: i32 = 0;
  /** The readers that stand at a record, as a binary heap. */
  private heap: List<BlockReader> = new List<BlockReader>();
  private hasStarted: bool = false;

  clear(): void {
    this.blocks = this.heap.length = 0;
    this.hasStarted = false;
  }

  addBlock(runBase: i32, editBase: i32): void {
    assert(!this.hasStarted);
    if (this.blocks === this.readers.length) this.readers.add(new BlockReader(this.blocks));
    const reader = this.readers.at(this.blocks++);
    reader.open(runBase, editBase);
    let hasRecord = this.advance(reader);
    while (hasRecord && reader.isBelow(this.lower)) hasRecord = this.advance(reader);
    if (hasRecord) this.heap.add(reader);
  }

  /** The reader that stands at the next record, or null. */
  next(): BlockReader | null {
    const heap = this.heap;
    if (!this.hasStarted) for (let at = (heap.length >> 1) - 1; at > 0; at--) this.siftDown(at);
    else if (heap.length > 0 && !this.advance(heap.at(0))) {
      heap.length--;
      heap.items[0] = heap.items[heap.length];
    }
    this.hasStarted = true;
    if (heap.length === 0) return null;
    this.siftDown(0);
    return heap.at(0);
  }

  private advance(reader: BlockReader): bool {
    return reader.next() && (this.upper.length === 0 || reader.isBelow(this.upper));
  }

  private siftDown(at: i32): void {
    const heap = this.heap;
    const moving = heap.at(at);
    for (let child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap.at(child + 1).precedes(heap.at(child))) child++;
      if (moving.precedes(heap.at(child))) break;
      heap.items[at] = heap.items[child];
    }
    heap.items[at] = changetype<i32>(moving);
  }
}
