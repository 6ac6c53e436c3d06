import zlib from 'node:zlib';
import { damaged } from '../errors.js';

/** Keeps Brotli's default window. With a smaller one, glibc returns the memory to the system after every call. */
export function compress(bytes: Buffer, quality: number): Buffer {
  const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_SIZE_HINT } = zlib.constants;
  return zlib.brotliCompressSync(bytes, {
    chunkSize: Math.max(1024, bytes.length >> 1),
    params: { [BROTLI_PARAM_QUALITY]: quality, [BROTLI_PARAM_SIZE_HINT]: bytes.length },
  });
}

function unpack(bytes: Buffer, maxSize: number, finishFlush: number): Buffer {
  try {
    return zlib.brotliDecompressSync(bytes, { chunkSize: maxSize + 64, maxOutputLength: maxSize || 1, finishFlush });
  } catch {
    throw damaged('a compressed block does not unpack');
  }
}

export function decompress(bytes: Buffer, maxSize: number): Buffer {
  return unpack(bytes, maxSize, zlib.constants.BROTLI_OPERATION_FINISH);
}

/** Unpacks the start of a block from the first of its packed bytes. */
export function decompressStart(bytes: Buffer, maxSize: number): Buffer {
  return unpack(bytes, maxSize, zlib.constants.BROTLI_OPERATION_FLUSH);
}
