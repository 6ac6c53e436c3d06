export type FoldKind =
  /** `<ref>` and `<references>`, with their contents. */
  | 'footnote'
  /** A call or a parameter in braces, with all that it holds. */
  | 'template'
  | 'comment'
  /** The brackets of a link, and its target where it has a label. */
  | 'link'
  /** The brackets and the address of an external link. */
  | 'address'
  /** An embedded file with its options. A thumbnail's caption is shown. */
  | 'file'
  | 'category'
  /** An interlanguage link, or the other variants of a converted word. */
  | 'language'
  /** A formula, a timeline or the like, which an extension draws. */
  | 'extension'
  | 'tag'
  /** The quotes for bold and italics. */
  | 'emphasis'
  /** The syntax of a table, with the attributes of its cells. */
  | 'table'
  /** The marks of a heading, a list item or a rule. */
  | 'layout'
  /** A magic word such as `__NOTOC__`. */
  | 'switch'
  /** A character reference such as `&ndash;`. */
  | 'entity';

/** A stretch of source that a reader does not see as it is written. */
export interface Fold {
  /** `[start, end)` in the source, in UTF-16 units. */
  start: number;
  end: number;
  kind: FoldKind;
  /** What stands for it in the reading text: nothing, a space where it parts two words, or an entity's character. */
  shows: string;
}

export interface Reading {
  /** The source with each fold replaced by what it shows. */
  text: string;
  /** In order, and not overlapping. All between them is shown as written. */
  folds: Fold[];
}
