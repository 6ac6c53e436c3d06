import { damaged, type SegmentInfo, type SegmentReader } from '@vedic/common';
import { openKernel, type QueryKernel } from './kernel.js';

/** The kernel that reads one segment, opened when it is first needed. */
export class SegmentKernel {
  /** Whose query the kernel holds. */
  query: object | undefined;
  private kernel: QueryKernel | undefined;

  constructor(
    private readonly file: SegmentReader,
    private readonly info: SegmentInfo,
    private readonly cacheBytes: number,
  ) {}

  /** Work that fails leaves the kernel in any state, so the next starts with a new one. */
  use<T>(work: (kernel: QueryKernel) => T): T {
    try {
      return work((this.kernel ??= openKernel(this.file, this.info, this.cacheBytes)));
    } catch (error) {
      this.close();
      throw error instanceof WebAssembly.RuntimeError ? damaged('a list or a fragment map leads out of bounds') : error;
    }
  }

  close(): void {
    this.kernel = this.query = undefined;
  }
}
