// The start of a page, spelt just as MediaWiki writes it. At anything else it gives up, as plain-revision-reader.ts does.
import { ByteList } from '../../../common/assembly/lists';
import { PageEntry } from '../page-entry';
import { Unescaper } from '../text/unescaper';
import { plainNumber } from './plain-values';
import { Field } from './revision';
import { XmlCursor } from './xml-cursor';

@unmanaged
export class PlainPageReader {
  private value: Field = new Field();
  private unescaper: Unescaper = new Unescaper();

  constructor(private xml: XmlCursor) {}

  /** Reads what comes before a page's first revision. If that is not plain, the cursor may be left anywhere in it. */
  read(page: PageEntry): bool {
    const xml = this.xml;
    if (!xml.take('<page>') || !this.takeElement('<title>', '</title>') || !this.unescape(page.title)) return false;
    if (!this.takeElement('<ns>', '</ns>')) return false;
    page.namespaceId = plainNumber(this.value);
    if (!this.takeElement('<id>', '</id>')) return false;
    page.key = plainNumber(this.value);
    xml.skipSpace();
    page.isRedirect = xml.take('<redirect title="');
    if (page.isRedirect && !(xml.takeValue(this.value) && xml.take(' />') && this.unescape(page.redirect)))
      return false;
    xml.skipSpace();
    return page.key > 0 && !isNaN(page.namespaceId);
  }

  @inline
  private takeElement(startTag: string, endTag: string): bool {
    this.xml.skipSpace();
    return this.xml.take(startTag) && this.xml.takeLeaf(this.value, endTag);
  }

  /** False if it had to be mended. */
  private unescape(out: ByteList): bool {
    out.length = 0;
    this.unescaper.append(this.value.start, this.value.end, out);
    return this.unescaper.takeFaults() === 0;
  }
}
