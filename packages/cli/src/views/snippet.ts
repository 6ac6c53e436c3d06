import type { Snippet } from '@vedic/query';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';

export function highlighted({ text, highlights }: Snippet): string {
  let line = '';
  let end = 0;
  for (const [from, to] of highlights) {
    const match = safeLine(text.slice(from, to));
    line += safeLine(text.slice(end, from)) + (style.coloured ? style.bold(style.yellow(match)) : `«${match}»`);
    end = to;
  }
  // Neighbouring matches, such as the words of a phrase, read better as one.
  return (line + safeLine(text.slice(end))).replace(/»( ?)«/g, (marks, gap) => (style.coloured ? marks : gap));
}
