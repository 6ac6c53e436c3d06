// Makes each container with the packages that vedic itself needs, so that no archiver has to be installed.
import { createRequire } from 'node:module';
import zlib from 'node:zlib';

const require = createRequire(import.meta.url);

export async function sevenZip(files, ...switches) {
  const module = await require('7z-wasm')({ print() {}, printErr() {} });
  module.FS.mkdir('/in');
  module.FS.chdir('/in');
  for (const [name, bytes] of Object.entries(files)) {
    module.FS.mkdirTree(`/in/${name}`.replace(/\/[^/]*$/, ''));
    module.FS.writeFile(name, bytes);
  }
  module.callMain(['a', '-mx1', ...switches, '/packed.out', '*']);
  return Buffer.from(module.FS.readFile('/packed.out'));
}

function zstdByModule(bytes) {
  const { CCtx, CParameter, EndDirective } = require('zstd-napi/binding.js');
  const context = new CCtx();
  context.setParameter(CParameter.checksumFlag, 1);
  const out = Buffer.alloc(2 * bytes.length + 1024);
  const [, first] = context.compressStream2(out, Buffer.from(bytes), EndDirective.flush);
  const [, last] = context.compressStream2(out.subarray(first), Buffer.alloc(0), EndDirective.end);
  return out.subarray(0, first + last);
}

/** A frame that does not state its size, as from a pipe, so that the decoder must accept the whole window. */
export function zstd(bytes, windowLog = 21) {
  const { ZSTD_c_checksumFlag, ZSTD_c_contentSizeFlag } = zlib.constants;
  const params = { [ZSTD_c_checksumFlag]: 1, [ZSTD_c_contentSizeFlag]: 0 };
  const frame = zlib.zstdCompressSync ? zlib.zstdCompressSync(bytes, { params }) : zstdByModule(bytes);
  // A frame may claim a larger window than it uses, which spares the test the encoder's 2 GiB.
  frame[5] = (windowLog - 10) << 3;
  return frame;
}

/** The one stream of a 7z archive, behind the header of an .lzma file. */
async function lzma(bytes) {
  const archive = await sevenZip({ dump: bytes }, '-t7z', '-m0=LZMA', '-mhc=off');
  const header = Buffer.from('5d000000010000000000000000', 'hex');
  header.writeUInt32LE(Buffer.byteLength(bytes), 5);
  return Buffer.concat([header, archive.subarray(32, 32 + archive.readUInt32LE(12))]);
}

export const PACK = {
  plain: async (bytes) => Buffer.from(bytes),
  gz: async (bytes) => zlib.gzipSync(bytes),
  /** In blocks of 100 kB. */
  bz2: (bytes) => sevenZip({ 'dump.xml': bytes }, '-tbzip2'),
  '7z': (bytes) => sevenZip({ 'dump.xml': bytes }, '-t7z'),
  xz: (bytes) => sevenZip({ 'dump.xml': bytes }, '-txz'),
  zip: (bytes) => sevenZip({ 'dump.xml': bytes }, '-tzip'),
  tar: (bytes) => sevenZip({ 'dump.xml': bytes }, '-ttar'),
  lzma,
  zst: async (bytes) => zstd(Buffer.from(bytes)),
};

/** One stream for each `size` bytes, end to end. */
export async function packInParts(container, bytes, size) {
  const parts = [];
  for (let at = 0; at < bytes.length; at += size) parts.push(await PACK[container](bytes.subarray(at, at + size)));
  return parts;
}
