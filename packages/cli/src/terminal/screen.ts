import stringWidth from 'string-width';

// eslint-disable-next-line no-control-regex
const COLOUR_CODES = /\x1b\[\d+m/g;

/** Latin letters and common punctuation. Such text is measured without the tables, which take milliseconds to compile. */
const NARROW = /^[ -~\xa0-\u02ff\u2010-\u2027]*$/;

/** The columns that a text takes: two for a Chinese character, none for a mark or a colour code. */
export function widthOf(text: string): number {
  const visible = text.replace(COLOUR_CODES, '');
  return NARROW.test(visible) ? visible.length : stringWidth(visible.replace(/[\p{Mn}\p{Cf}]/gu, ''));
}

/** Counts the rows that text takes on a terminal, until there is none left for the shell's prompt. */
export class Screen {
  private used = 0;

  constructor(
    private readonly columns: number,
    private readonly rows: number,
  ) {}

  get isFull(): boolean {
    return this.used >= this.rows;
  }

  /** True for the one text that fills the screen, and false before and after it. */
  isFilledBy(text: string): boolean {
    if (this.isFull) return false;
    const lines = text.split('\n', this.rows + 1);
    const wrapped = lines.map((line) => Math.floor(Math.max(0, widthOf(line) - 1) / this.columns));
    this.used += wrapped.reduce((sum, rows) => sum + rows, lines.length - 1);
    return this.isFull;
  }
}
