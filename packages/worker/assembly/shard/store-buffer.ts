import { ByteList } from '../../../common/assembly/lists';

/** The host knows each store by its address, and compresses the block. */
declare function writeStoreBlock(store: StoreBuffer, block: ByteList): void;

/** Short pages have little in common, so a block of more of them would only take longer to open. */
const MAX_PAGES = 512;

/**
 * Cuts a store's bytes into blocks. A block ends with a page where it can, so that reading a page opens only one. The
 * runs of a long history repeat each other, and share blocks of the largest size.
 */
@unmanaged
export class StoreBuffer {
  private block: ByteList = new ByteList();
  private pages: i32 = 0;

  constructor(
    private usualBytes: i32,
    private maxBytes: i32,
  ) {}

  @inline
  append(source: usize, size: i32): void {
    if (this.block.length + size <= this.maxBytes) this.block.raw(source, size);
    else this.appendAcrossBlocks(source, size);
  }

  endPage(): void {
    if (++this.pages >= MAX_PAGES || this.block.length >= this.usualBytes) this.flush();
  }

  flush(): void {
    if (this.block.length > 0) writeStoreBlock(this, this.block);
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
