// Writes an index anew with some of its sections changed and every checksum right, so that its decoders are reached.
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import * as common from '@vedic/common';

const { MANIFEST_FILE, PAGE_BYTES, PAGE_DATA } = common;

/** The parts of an index of one segment, in any format. */
export function takeApart(folder) {
  const manifest = common.decodeManifest(common.readManifestBytes(folder), MANIFEST_FILE);
  const [info] = manifest.segments;
  const file = new common.SegmentReader(folder, info, manifest.format, 0);
  const names = manifest.format.sections;
  const sections = Object.fromEntries(names.map((name) => [name, file.read(name, 0, file.sizeOf(name))]));
  const header = fs
    .readFileSync(path.join(folder, common.segmentFileName(info.id)))
    .subarray(0, file.startOf(names[0]));
  file.close();
  return { id: info.id, manifest, header, sections };
}

/** A section may be a list of buffers and numbers. A number is a hole of so many whole pages, which takes no disk. */
export function reseal(folder, { id, manifest, header, sections }) {
  const descriptor = fs.openSync(path.join(folder, common.segmentFileName(id)), 'w');
  let [page, pending] = [0, Buffer.alloc(0)];
  const writePage = () => {
    const data = pending.subarray(0, PAGE_DATA);
    const sealed = Buffer.concat([data], data.length + 4);
    sealed.writeUInt32LE(zlib.crc32(data, (zlib.crc32(id) ^ page) >>> 0), data.length);
    fs.writeSync(descriptor, sealed, 0, sealed.length, page++ * PAGE_BYTES);
    pending = pending.subarray(data.length);
  };
  for (const part of [header, ...Object.values(sections).flat()]) {
    const isHole = typeof part === 'number';
    pending = Buffer.concat([pending, isHole ? Buffer.alloc(PAGE_DATA) : part]);
    while (pending.length >= PAGE_DATA) writePage();
    if (isHole) page += part - 1;
  }
  if (pending.length > 0) writePage();
  fs.closeSync(descriptor);
  fs.writeFileSync(path.join(folder, MANIFEST_FILE), common.encodeManifest(manifest));
}
