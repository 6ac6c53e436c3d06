import fs from 'node:fs';
import {
  explainSystemError,
  pendingPath,
  VedicError,
  type ExtractTask,
  type Inspection,
  type InspectTask,
} from '@vedic/common';
import { decodeArchive, isCut, listMembers } from './archive.js';
import { Bzip2Decoder } from './bzip2.js';
import { decodeGzip } from './gzip.js';
import { HoleFinder } from './holes.js';
import { RawInput } from './raw-input.js';
import { describeForeign, HEAD_BYTES, sniffContainer, sniffEncoding } from './sniff.js';
import { chunksOf, ChunkSource, peek, type ByteSource } from './source.js';
import { decodeZstd, transcode } from './stream-decoders.js';

/** A dump, or a range of one, as UTF-8. */
export interface Dump {
  source: ByteSource;
  /** Stored bytes read so far. */
  consumed(): number;
  /** Unpacked bytes in the range, or Infinity while that is not known. The source goes on past them. */
  rangeLength(): number;
  encoding: string;
  /** What the input appears to be, if it is no dump. */
  foreign: string | null;
}

export type DumpLocation = Pick<ExtractTask, 'path' | 'member' | 'range' | 'folder'>;

function openRange(file: string, { container, from, to }: NonNullable<ExtractTask['range']>): Dump {
  const raw = new RawInput(file, from);
  const known = { consumed: () => Math.min(raw.consumed, to - from), encoding: 'utf-8', foreign: null };
  if (container === 'plain') return { ...known, source: new HoleFinder(raw), rangeLength: () => to - from };
  const decoder = new Bzip2Decoder(raw, from, to);
  return {
    ...known,
    source: new HoleFinder(new ChunkSource(decoder.chunks(), raw)),
    rangeLength: () => decoder.rangeLength,
  };
}

/** 7-Zip needs to seek, so an archive that comes through a pipe is first copied, still packed, to the job's folder. */
async function spill(source: ByteSource, folder: string): Promise<string> {
  const file = pendingPath(folder);
  try {
    await fs.promises.writeFile(file, chunksOf(source, 1 << 20) as AsyncIterable<Buffer>);
  } catch (error) {
    throw explainSystemError(error, file);
  }
  return file;
}

async function onlyMember(file: string): Promise<string | null> {
  const members = await listMembers(file, 'The piped input');
  if (members.length === 1) return members[0];
  throw new VedicError(
    'BAD_INPUT',
    'The piped 7z archive holds several XML files. Save it, and name the file instead.',
  );
}

export async function openDump(location: DumpLocation): Promise<Dump> {
  if (location.range) return openRange(location.path, location.range);
  const raw = new RawInput(location.path);
  let consumed = (): number => raw.consumed;
  let source: ByteSource = raw;
  let isCutArchive = false;
  try {
    const stored = await peek(raw, 8);
    const container = sniffContainer(stored.head);
    source = stored.source;
    if (container === 'gz') source = new ChunkSource(decodeGzip(source), raw);
    else if (container === 'zst') source = new ChunkSource(decodeZstd(source), raw);
    else if (container === 'bz2') source = new ChunkSource(new Bzip2Decoder(source).chunks(), raw);
    else if (container !== 'plain') {
      const file = raw.isFile ? raw.path : await spill(source, location.folder);
      const member = raw.isFile || container === 'xz' ? location.member : await onlyMember(file);
      isCutArchive = container === '7z' && isCut(file);
      const chunks = decodeArchive(
        { path: file, container, member, isCut: isCutArchive },
        (bytes) => (consumed = () => bytes),
      );
      source = new ChunkSource(chunks, raw);
    }

    let text = await peek(source, HEAD_BYTES);
    const encoding = sniffEncoding(text.head);
    if (encoding !== 'utf-8') {
      source = new ChunkSource(transcode(text.source, encoding, location.path), source);
      text = await peek(source, HEAD_BYTES);
    }
    // Damage is reported as such, and not as whatever is left: a scrap, or the other members of an archive.
    const isDamaged = isCutArchive || (text.gap !== null && !text.gap.mayTrail);
    const foreign = isDamaged ? null : describeForeign(text.head);
    return {
      source: new HoleFinder(text.source),
      consumed: () => consumed(),
      rangeLength: () => Infinity,
      encoding,
      foreign,
    };
  } catch (error) {
    await source.close();
    throw error;
  }
}

export async function inspect(task: InspectTask): Promise<Inspection> {
  const raw = new RawInput(task.path);
  const container = sniffContainer((await peek(raw, 8).finally(() => raw.close())).head);
  if (container === '7z') return { container, splittable: false, members: await listMembers(task.path, task.path) };
  if (container !== 'plain' && container !== 'bz2') return { container, splittable: false, members: [null] };
  const dump = await openDump({ ...task, member: null, range: null });
  await dump.source.close();
  return { container, splittable: dump.encoding === 'utf-8' && dump.foreign === null, members: [null] };
}
