// Frames of the temporary blocks that ../src/temp/block.ts describes.
import { ByteList } from './lists';

export const BLOCK_FRAME_BYTES = 32 * 1024;

declare function writeFrame(frame: ByteList): void;

/** Gathers the records of a block, and hands them to the host a frame at a time. */
@unmanaged
export class RecordWriter {
  private frame: ByteList = new ByteList();

  /** Starts a record, and returns where to put its `size` bytes of postings. */
  start(key: usize, keySize: i32, base: i32, size: i32): ByteList {
    const frame = this.frame;
    if (frame.length >= BLOCK_FRAME_BYTES) this.flush();
    frame.sized(key, keySize);
    frame.varint(base);
    frame.varint(size);
    return frame;
  }

  flush(): void {
    if (this.frame.length > 0) writeFrame(this.frame);
    this.frame.length = 0;
  }
}
