// A tar is read as it streams by, so that one in a gz needs no room on disk. Its dumps come out end to end.
import { VedicError } from '@vedic/common';
import { liesBesideDump } from './members.js';
import { describeForeign, HEAD_BYTES, sniffContainer, sniffEncoding } from './sniff.js';
import { chunksOf, ChunkSource, Gap, peek, type ByteSource } from './source.js';
import { transcode } from './transcode.js';

const BLOCK_BYTES = 512;
const READ_BYTES = 256 * 1024;
const MAX_EXTENSION_BYTES = 1 << 20;
const PACKED_DUMP = /\.xml(-p\w+)?\.(gz|bz2|7z|xz|lzma|zst|zip)$/i;

export class PackedInTar extends VedicError {
  constructor(
    label: string,
    readonly description: string,
  ) {
    super('BAD_INPUT', `${label} is ${description}.`);
  }
}

/** So many bytes of a source. Whatever cuts them short is kept in `gap`. */
class Entry implements ByteSource {
  gap: Gap | null = null;

  constructor(
    private readonly source: ByteSource,
    private left: number,
  ) {}

  async read(target: Buffer, at: number, size: number): Promise<number> {
    if (this.left === 0 || this.gap) return 0;
    const got = await this.source.read(target, at, Math.min(size, this.left));
    if (got === 0 || got instanceof Gap) this.gap = got || new Gap('the tar archive ends early');
    else this.left -= got;
    return this.gap ? 0 : (got as number);
  }

  async close(): Promise<void> {
    const scrap = Buffer.allocUnsafe(Math.min(this.left, READ_BYTES));
    while ((await this.read(scrap, 0, scrap.length)) > 0);
  }
}

/** The member as UTF-8, or null if it is no dump. */
async function asDump(entry: Entry, name: string, label: string): Promise<ByteSource | null> {
  let text = await peek(entry, HEAD_BYTES);
  if (PACKED_DUMP.test(name) && sniffContainer(text.head) !== 'plain')
    throw new PackedInTar(label, `a tar archive that holds ${name}, which is packed again. Unpack the tar first`);
  const encoding = sniffEncoding(text.head);
  if (encoding !== 'utf-8' && /\.xml/i.test(name))
    text = await peek(new ChunkSource(transcode(text.source, encoding, `${name} in ${label}`)), HEAD_BYTES);
  // A scraper's saved HTML and logs may quote an export.
  const startsAsXml = /^\ufeff?\s*</.test(text.head.toString('utf8', 0, 1024));
  return startsAsXml && describeForeign(text.head) === null ? text.source : null;
}

export async function* dumpsInTar(source: ByteSource, label: string): AsyncGenerator<Buffer | Gap> {
  const [{ Header }, { Pax }] = await Promise.all([import('tar/header'), import('tar/pax')]);
  /** What an entry of its own has said about the next: a long name, or a size past 8 GiB. */
  let extension: { path?: string; size?: number } = {};
  for (let hasEnded = false; ;) {
    const { head, gap } = await peek(source, BLOCK_BYTES);
    if (gap) return yield gap;
    if (head.length < BLOCK_BYTES) return hasEnded ? undefined : yield new Gap('the tar archive ends early');
    // Blocks of zeros end an archive, and another may follow.
    if (head.every((byte) => byte === 0)) {
      hasEnded = true;
      continue;
    }
    const header = new Header(head);
    if (!header.cksumValid) return yield new Gap('its tar data is damaged (a header fails its checksum)', hasEnded);
    hasEnded = false;
    const name = extension.path ?? header.path ?? '';
    const size = extension.size ?? header.size ?? 0;
    const entry = new Entry(source, size);
    if (header.type === 'ExtendedHeader' || header.type === 'NextFileHasLongPath') {
      const text = (await peek(entry, Math.min(size, MAX_EXTENSION_BYTES))).head.toString();
      extension = header.type === 'ExtendedHeader' ? Pax.parse(text) : { path: text.replace(/\0.*/s, '') };
    } else {
      extension = {};
      const dump = header.type.endsWith('File') && !liesBesideDump(name) ? await asDump(entry, name, label) : null;
      if (dump) yield* chunksOf(dump, READ_BYTES);
    }
    await entry.close();
    const padding = new Entry(source, (BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES);
    if (!entry.gap) await padding.close();
    const cut = entry.gap ?? padding.gap;
    if (cut) return yield cut;
  }
}
