// Counts the pages that have each term, for pages that an update marks dead.
import { ByteList, IntList } from '../../common/assembly/lists';
import { ByteTable } from './byte-table';
import { decodeJsonEscapes } from './text/json-escapes';
import { Tokenizer } from './text/tokenizer';

@unmanaged
export class Census {
  /** The host puts each text here. */
  text: ByteList = new ByteList();
  terms: ByteTable;
  /** By term. */
  pages: IntList = new IntList();
  private lastPage: IntList = new IntList();
  private tokenizer: Tokenizer;
  private decoded: ByteList = new ByteList();
  private tokens: IntList = new IntList();

  constructor(hashSeed: u32) {
    const terms = new ByteTable(hashSeed);
    this.terms = terms;
    this.tokenizer = new Tokenizer(terms, hashSeed);
  }

  clear(): void {
    this.terms.clear();
    this.tokenizer.forget();
    this.pages.length = this.lastPage.length = 0;
  }

  count(page: i32, isJson: bool): void {
    let text = this.text;
    if (isJson) {
      this.decoded.length = 0;
      decodeJsonEscapes(text.data, text.data + text.length, this.decoded);
      text = this.decoded;
    }
    this.tokens.length = 0;
    this.tokenizer.tokenize(text.data, text.data + text.length, this.tokens);
    while (this.pages.length < this.terms.size) {
      this.pages.push(0);
      this.lastPage.push(-1);
    }
    for (let i = 0; i < this.tokens.length; i++) {
      const term = this.tokens.items[i];
      if (this.lastPage.items[term] === page) continue;
      this.lastPage.items[term] = page;
      this.pages.items[term] = this.pages.items[term] + 1;
    }
  }
}

export function newCensus(hashSeed: u32): Census {
  return new Census(hashSeed);
}

export function clearCensus(census: Census): void {
  census.clear();
}

/** Counts the terms of the census's text for a page. The texts of one page must come in a row. */
export function countText(census: Census, page: i32, isJson: bool): void {
  census.count(page, isJson);
}
