// An entry of ../../common/src/temp/page-group.ts, which gives the grammar. Those that the kernel writes or takes
// always have a namespace.
import { ByteCursor, ByteList } from '../../common/assembly/lists';
import { ENTRY_HAS_NAMESPACE, ENTRY_HAS_REDIRECT } from '../../common/src/temp/entry-flags';

@unmanaged
export class PageEntry {
  key: f64 = 0;
  frame: f64 = 0;
  at: i32 = 0;
  weight: i32 = 0;
  namespaceId: f64 = 0;
  isRedirect: bool = false;
  redirect: ByteList = new ByteList();
  title: ByteList = new ByteList();

  write(out: ByteList): void {
    out.longVarint(this.key as u64);
    out.longVarint(this.frame as u64);
    out.varint(this.at);
    out.varint(this.weight);
    out.byte(ENTRY_HAS_NAMESPACE | (this.isRedirect ? ENTRY_HAS_REDIRECT : 0));
    out.signed(this.namespaceId as i64);
    if (this.isRedirect) out.sized(this.redirect.data, this.redirect.length);
    out.sized(this.title.data, this.title.length);
  }

  /** Returns false, and stops half way, at one without a namespace. */
  read(input: ByteCursor): bool {
    this.key = input.longVarint() as f64;
    this.frame = input.longVarint() as f64;
    this.at = input.varint();
    this.weight = input.varint();
    const flags = input.varint();
    if (!(flags & ENTRY_HAS_NAMESPACE)) return false;
    this.namespaceId = input.signed() as f64;
    this.isRedirect = (flags & ENTRY_HAS_REDIRECT) !== 0;
    if (this.isRedirect) readSized(input, this.redirect);
    readSized(input, this.title);
    return true;
  }
}

function readSized(input: ByteCursor, out: ByteList): void {
  const size = input.varint();
  out.length = 0;
  out.raw(input.skip(size), size);
}
