import stringWidth from 'string-width';
import { terminal } from './output.js';

// eslint-disable-next-line no-control-regex
const COLOUR_CODES = /\x1b\[\d+m/g;

/** Latin letters and common punctuation. Such text is measured without the tables, which take milliseconds to compile. */
const NARROW = /^[ -~\xa0-\u02ff\u2010-\u2027]*$/;

export function terminalWidth(): number {
  return Math.min(Math.max(terminal?.columns || 80, 40), 120);
}

/** The columns that a text takes: two for a Chinese character, none for a mark or a colour code. */
export function widthOf(text: string): number {
  const visible = text.replace(COLOUR_CODES, '');
  return NARROW.test(visible) ? visible.length : stringWidth(visible.replace(/[\p{Mn}\p{Cf}]/gu, ''));
}

/** Breaks a line between words, and indents each part. */
export function wrap(line: string, indent: string): string[] {
  const room = terminalWidth() - indent.length;
  const lines: string[] = [];
  let used = Infinity;
  for (const word of line.split(' ').filter(Boolean)) {
    const width = widthOf(word);
    used += 1 + width;
    if (used <= room) {
      lines[lines.length - 1] += ` ${word}`;
    } else {
      lines.push(indent + word);
      used = width;
    }
  }
  return lines;
}

/** Cuts a line that would wrap on a terminal. A file or a pipe gets it whole. */
export function clip(line: string): string {
  const room = terminal?.columns;
  if (!room || widthOf(line) <= room) return line;
  let used = 0;
  // Colour codes past the cut are kept, so that every colour is switched off again.
  // eslint-disable-next-line no-control-regex
  return line.replace(/(\x1b\[\d+m)|./gu, (character, colour?: string) => {
    if (colour || used >= room) return colour ?? '';
    used += widthOf(character);
    return used < room ? character : '…';
  });
}

/** A cell wider than this pushes the rest of its own row aside, instead of widening every row. */
const WIDEST_COLUMN = 28;

/** Lines up rows of cells. `alignment` has an `l` or an `r` for each column. */
export function table(alignment: string, rows: string[][], indent = ''): string[] {
  const widths = [...alignment].map((_, column) =>
    rows.map((row) => widthOf(row[column] ?? '')).reduce((a, b) => (b > a && b <= WIDEST_COLUMN ? b : a), 0),
  );
  return rows.map((row) => {
    const cells = row.map((cell, column) => {
      const padding = ' '.repeat(Math.max(0, widths[column] - widthOf(cell)));
      return alignment[column] === 'r' ? padding + cell : cell + padding;
    });
    return (indent + cells.join('  ')).trimEnd();
  });
}

/** A bar that is `share` of `width` columns long, to an eighth of a column. Any share above 0 shows. */
export function bar(share: number, width: number): string {
  const eighths = share > 0 ? Math.max(1, Math.round(Math.min(share, 1) * width * 8)) : 0;
  return '█'.repeat(eighths >> 3) + ' ▏▎▍▌▋▊▉'[eighths & 7].trim();
}
