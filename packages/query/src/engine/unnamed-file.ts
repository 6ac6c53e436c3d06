import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { explainSystemError, readFully } from '@vedic/common';

/** Closes the file of a stream that was given up without a word. */
const abandoned = new FinalizationRegistry<number>((descriptor) => fs.closeSync(descriptor));

function guard<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explainSystemError(error, `a file for sorting in ${os.tmpdir()}`);
  }
}

/** A temporary file without a name, which therefore goes when it is closed, however the process ends. */
export class UnnamedFile {
  size = 0;
  private readonly descriptor: number;

  constructor() {
    const name = path.join(os.tmpdir(), `vedic-sort-${crypto.randomUUID()}`);
    this.descriptor = guard(() => fs.openSync(name, 'wx+', 0o600));
    abandoned.register(this, this.descriptor, this);
    guard(() => fs.unlinkSync(name));
  }

  append(bytes: Buffer): void {
    guard(() => fs.writeFileSync(this.descriptor, bytes));
    this.size += bytes.length;
  }

  read(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(end - start);
    guard(() => readFully(this.descriptor, bytes, 0, bytes.length, start));
    return bytes;
  }

  close(): void {
    abandoned.unregister(this);
    fs.closeSync(this.descriptor);
  }
}
