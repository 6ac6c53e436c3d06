/** Loads Node's crypto only now, which spares the threads and queries that never hash several milliseconds. */
export function sha256(data: string | Buffer): Buffer {
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(data).digest();
}
