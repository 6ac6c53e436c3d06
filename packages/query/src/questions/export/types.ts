import type { CallOptions, PageName } from '../../request/types.js';

export interface ExportOptions extends CallOptions {
  /** Only these pages. Default: all. */
  pages?: PageName[];
}

export interface Exporting {
  /** A MediaWiki export with every version, by page id, in pieces that are made as they are taken. */
  exportXml(options?: ExportOptions): Iterable<string>;
}
