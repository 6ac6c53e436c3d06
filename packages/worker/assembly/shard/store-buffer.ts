import { ByteList } from '../../../common/assembly/lists';

/** The host knows each store by its address, and compresses the block. */
declare function writeStoreBlock(store: StoreBuffer, block: ByteList, pages: i32): void;

/**
 * Cuts a store's bytes into blocks. A block ends with a page where it can, so that reading a page opens only one. The
 * runs of a long history repeat each other, and share blocks of the largest size.
 */
@unmanaged
export class StoreBuffer {
  // The host sets these.
  usualBytes: i32 = 0;
  maxBytes: i32 = 0;
  maxPages: i32 = 0;
  private block: ByteList = new ByteList();
  private pages: i32 = 0;

  @inline
  append(source: usize, size: i32): void {
    if (this.block.length + size <= this.maxBytes) this.block.raw(source, size);
    else this.appendAcrossBlocks(source, size);
  }

  endPage(): void {
    if (++this.pages >= this.maxPages || this.block.length >= this.usualBytes) this.flush();
  }

  flush(): void {
    if (this.block.length > 0) writeStoreBlock(this, this.block, this.pages);
    this.block.length = this.pages = 0;
  }

  private appendAcrossBlocks(source: usize, size: i32): void {
    while (size > 0) {
      if (this.block.length === this.maxBytes) this.flush();
      const taken = min(size, this.maxBytes - this.block.length);
      this.block.raw(source, taken);
      source += taken;
      size -= taken;
    }
  }
}
