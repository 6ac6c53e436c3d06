import { ByteList } from './lists';

const FLUSH_BYTES = 64 * 1024;

/** Hands bytes to the host, which tells the sections apart by the buffer's address. */
declare function writeSection(section: SectionBuffer, bytes: ByteList): void;

/** Buffers the bytes of one section, and passes them to the host in large pieces. */
@unmanaged
export class SectionBuffer {
  bytes: ByteList = new ByteList();
  private flushed: u64 = 0;

  get size(): u64 {
    return this.flushed + this.bytes.length;
  }

  /** In a section that has rows, call this only between two rows. */
  flushIfFull(): void {
    if (this.bytes.length < FLUSH_BYTES) return;
    writeSection(this, this.bytes);
    this.flushed += this.bytes.length;
    this.bytes.length = 0;
  }

  write(bytes: ByteList): void {
    this.bytes.raw(bytes.data, bytes.length);
    this.flushIfFull();
  }

  /** Writes the rest, and starts afresh. */
  finish(): void {
    writeSection(this, this.bytes);
    this.flushed = this.bytes.length = 0;
  }
}
