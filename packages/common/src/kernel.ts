// A kernel is a package's hot loops, compiled from its assembly/ folder to WebAssembly. Unlike JavaScript, it is
// compiled once for all threads, runs at full speed from its first call, and has vector instructions.
import fs from 'node:fs';
import { bundledFile } from './bundled-file.js';
import { copyBytes } from './codecs/bytes.js';

/** A kernel's memory never shrinks, so one that a huge revision has swollen is let go. */
const MAX_IDLE_BYTES = 128 << 20;

/** An address in a kernel's memory. Past 2 GiB it arrives as a negative number. */
export type Address = number;

/** What the kernel may call, by name. */
export type KernelHost = Record<string, (...values: number[]) => number | boolean | void>;

export class Kernel<Exports> {
  readonly call: Exports;
  host: KernelHost = {};
  private readonly memory: WebAssembly.Memory;
  private view: Buffer;

  constructor(module: WebAssembly.Module) {
    const imports: Record<string, KernelHost> = {};
    for (const { module: file, name } of WebAssembly.Module.imports(module)) {
      (imports[file] ??= {})[name] = (...values) => this.host[name](...values);
    }
    const { exports } = new WebAssembly.Instance(module, imports);
    this.call = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.view = Buffer.from(this.memory.buffer);
  }

  get memoryBytes(): number {
    return this.bytes.length;
  }

  /** Valid until the next call into the kernel, like everything that points into it. */
  range(address: Address, size: number): Buffer {
    return this.bytes.subarray(address >>> 0, (address >>> 0) + size);
  }

  /** The contents of a `ByteList`. */
  list(address: Address): Buffer {
    const bytes = this.bytes;
    return this.range(bytes.readUInt32LE(address >>> 0), bytes.readUInt32LE((address >>> 0) + 4));
  }

  ints(address: Address, count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, address >>> 0, count);
  }

  /** The contents of an `IntList`. */
  intList(address: Address): Int32Array {
    const [items, length] = this.ints(address, 2);
    return this.ints(items, length);
  }

  put(address: Address, source: Buffer, start = 0, end = source.length): void {
    copyBytes(source, start, end, this.bytes, address >>> 0);
  }

  private get bytes(): Buffer {
    // Growing the memory empties every view of it.
    return this.view.length > 0 ? this.view : (this.view = Buffer.from(this.memory.buffer));
  }
}

/** Lends out instances of one kernel. The last one is kept, since memory that is already mapped is far cheaper than fresh. */
export class KernelPool<Exports> {
  private module: WebAssembly.Module | undefined;
  private idle: Kernel<Exports> | undefined;

  constructor(private readonly file: string) {}

  take(): Kernel<Exports> {
    const kernel =
      this.idle ??
      new Kernel<Exports>((this.module ??= new WebAssembly.Module(fs.readFileSync(bundledFile(this.file)))));
    this.idle = undefined;
    return kernel;
  }

  /** Only after its work went well, since a call that threw leaves it in any state. */
  giveBack(kernel: Kernel<Exports>): void {
    kernel.host = {};
    if (kernel.memoryBytes <= MAX_IDLE_BYTES) this.idle = kernel;
  }
}
