import { ByteList } from './lists';

const FLUSH_BYTES = 64 * 1024;

/** The host knows each buffer by its address. */
declare function writeSection(section: SectionBuffer, bytes: ByteList): void;

/** The bytes of a section on their way to the host. */
@unmanaged
export class SectionBuffer {
  bytes: ByteList = new ByteList();
  private flushed: u64 = 0;

  get size(): u64 {
    return this.flushed + this.bytes.length;
  }

  /** Only between rows, where the section has any. */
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
