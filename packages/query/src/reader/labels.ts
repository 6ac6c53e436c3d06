import {
  addressKey,
  LABEL_BLOCK_ROW,
  LABEL_SUMMARY_WORD,
  LABEL_TITLE_WORD,
  LABELS,
  nameInKey,
  NumberList,
  OFFSET_BYTES,
  userPrefix,
  wordKey,
  type Counts,
  type SegmentReader,
  type TokenRule,
} from '@vedic/common';
import { SortedTable } from './sorted-table.js';

export interface Label {
  key: Buffer;
  list: NumberList;
}

export interface LabelledWord {
  term: string;
  list: NumberList;
}

function startsWith(key: Buffer, prefix: Buffer): boolean {
  return prefix.equals(key.subarray(0, prefix.length));
}

/** A segment's edits by contributor and by the words of their summaries, and its pages by the words of their titles. */
export class Labels {
  private readonly table: SortedTable;

  constructor(
    private readonly file: SegmentReader,
    private readonly counts: Counts,
    private readonly tokenRule: TokenRule,
    cacheBytes: number,
  ) {
    this.table = new SortedTable(file, LABELS, cacheBytes);
  }

  /** The edits of each name that is this one but for case, accents and the like. No address is among them. */
  contributors(name: string): { name: string; list: NumberList }[] {
    const labels = this.withPrefix(userPrefix(name, this.tokenRule));
    return Array.from(labels, ({ key, list }) => ({ name: nameInKey(key), list }));
  }

  /** The edits of each address from `first` to `last`, which have 4 bytes both or 16 bytes both. */
  *addresses(first: ArrayLike<number>, last: ArrayLike<number>): Generator<{ address: Uint8Array; list: NumberList }> {
    const lastKey = addressKey(last);
    for (const { key, list } of this.from(addressKey(first))) {
      if (key.compare(lastKey) > 0) return;
      yield { address: key.subarray(1), list };
    }
  }

  /** The edits whose summary has this term. */
  summaryWord(term: string): NumberList | undefined {
    return this.find(wordKey(LABEL_SUMMARY_WORD, term));
  }

  summaryWords(prefix: string): Generator<LabelledWord> {
    return this.words(LABEL_SUMMARY_WORD, prefix);
  }

  /** The first runs of the pages whose title has this term, in its namespace or after it. */
  titleWord(term: string): NumberList | undefined {
    return this.find(wordKey(LABEL_TITLE_WORD, term));
  }

  titleWords(prefix: string): Generator<LabelledWord> {
    return this.words(LABEL_TITLE_WORD, prefix);
  }

  /** Every label from the first whose key is not below this one. */
  *from(first: Buffer): Generator<Label> {
    const { file, counts } = this;
    let next: number | undefined;
    for (const { block, blockNumber, index } of this.table.from(first)) {
      const [lengths, sizes] = block.columns;
      if (next === undefined) {
        next = file.readFixed('labelBlocks', blockNumber * LABEL_BLOCK_ROW.bytes + LABEL_BLOCK_ROW.lists, OFFSET_BYTES);
        for (let i = 0; i < index; i++) next += sizes[i];
      }
      const [start, end]: number[] = [next, (next += sizes[index])];
      const key = block.keyAt(index);
      const limit = key[0] === LABEL_TITLE_WORD ? counts.runs : counts.versions;
      yield { key, list: new NumberList(lengths[index], limit, () => file.read('labelLists', start, end)) };
    }
  }

  private find(key: Buffer): NumberList | undefined {
    const [label] = this.from(key);
    return label?.key.equals(key) ? label.list : undefined;
  }

  private *withPrefix(prefix: Buffer): Generator<Label> {
    for (const label of this.from(prefix)) {
      if (!startsWith(label.key, prefix)) return;
      yield label;
    }
  }

  private *words(kind: number, prefix: string): Generator<LabelledWord> {
    for (const { key, list } of this.withPrefix(wordKey(kind, prefix))) yield { term: key.toString('utf8', 1), list };
  }
}
