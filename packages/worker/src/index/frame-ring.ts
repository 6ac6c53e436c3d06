import { readFrame, Spares } from '@vedic/common';

const RING_BYTES = 2 << 20;
const rings = new Spares(() => Buffer.allocUnsafeSlow(RING_BYTES));

/** The frames that were read last, in one buffer that is written over from its start whenever it is full. */
export class FrameRing {
  private readonly ring = rings.take();
  private readonly frames = new Map<string, Buffer>();
  private used = 0;

  constructor(private readonly folder: string) {}

  /** Valid until another frame is asked for. */
  read(file: string, offset: number): Buffer {
    const key = `${offset} ${file}`;
    let frame = this.frames.get(key);
    if (!frame) this.frames.set(key, (frame = readFrame(this.folder, file, offset, (size) => this.room(size))));
    return frame;
  }

  close(): void {
    rings.giveBack(this.ring);
  }

  private room(size: number): Buffer {
    if (this.used + size > RING_BYTES) {
      this.frames.clear();
      this.used = 0;
    }
    this.used += size;
    return size > RING_BYTES ? Buffer.allocUnsafe(size) : this.ring.subarray(this.used - size, this.used);
  }
}
