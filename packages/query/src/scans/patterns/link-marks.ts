// The calls and links of a line of wikitext, and the comments and tags inside which those are only text.
// Lines are read as a character for each byte, so that offsets count bytes.
import type { LineRules } from '../lines/distinct-lines.js';
import { asciiInAnyCase } from '../lines/outline.js';
import { Prefilter } from '../lines/prefilter.js';
import type { TextMatch } from '../lines/text-counter.js';

/** Where a comment or a tag opens or closes, or the target of a call or link that is sought. */
export type Mark = { kind: 'open' | 'close'; name: string } | ({ kind: 'target' } & TextMatch);

const COMMENT = '!--';
const INERT_TAGS = ['nowiki', 'pre', 'syntaxhighlight', 'source', 'math'];
const INERT_EDGE = String.raw`(?<comment><!(?=--)|-->)|<(?<slash>/?)(?<tag>${INERT_TAGS.join('|')})(?:[ \t][^<>\n]{0,500})?(?<!/)>`;
const SHORT_COMMENT = String.raw`<!--(?:(?!-->)[^\n]){0,500}-->`;
const UNSEEN = String.raw`${SHORT_COMMENT}|</?(?:noinclude|includeonly|onlyinclude) ?/?>`;
const TARGET = String.raw`(?<target>(?:[^{}[\]<>|\n]|${UNSEEN}){1,800})`;
/** Three braces start a parameter. A call's name may have a line to itself. */
const CALL = String.raw`(?<!\{)\{\{[ \t\r\n]{0,100}(?=${TARGET}(?:[|\n]|\}\}|(?!${SHORT_COMMENT})<!--|$))`;
const LINK = String.raw`\[\[(?=${TARGET}(?:\||\]\]))`;

export const CALL_MARKS = new RegExp(`${INERT_EDGE}|${CALL}`, 'gi');
export const LINK_MARKS = new RegExp(`${INERT_EDGE}|${LINK}`, 'gi');
const EVERYTHING_UNSEEN = new RegExp(UNSEEN, 'gi');

/** A line that ends in the braces of a call is read together with the next. */
export const goesOnAfterBraces: LineRules['goesOn'] = (text, start, at) => {
  for (let blanks = 0; at > start && text[at - 1] <= 0x20 && blanks < 100; blanks++) at--;
  return at === start || text[at - 1] === 0x7b;
};

export function inertPrefilter(): Prefilter | null {
  return Prefilter.of([['<!--', '-->', ...INERT_TAGS.flatMap((tag) => [`<${tag}`, `</${tag}`])].map(asciiInAnyCase)]);
}

export function marksIn(line: Buffer, pattern: RegExp, isSought: (target: string) => boolean): Mark[] {
  const marks: Mark[] = [];
  for (const { 0: whole, index, groups } of line.toString('latin1').matchAll(pattern)) {
    const { comment, slash, tag, target } = groups!;
    if (comment) marks.push({ kind: comment === '-->' ? 'close' : 'open', name: COMMENT });
    else if (tag) marks.push({ kind: slash ? 'close' : 'open', name: tag.toLowerCase() });
    else {
      const start = index + whole.length;
      const written = line.toString('utf8', start, start + target.length);
      if (!isSought(written.includes('<') ? written.replace(EVERYTHING_UNSEEN, '') : written)) continue;
      marks.push({ kind: 'target', start, end: start + Buffer.byteLength(written.trimEnd()) });
    }
  }
  return marks;
}

/** The targets among a text's marks that MediaWiki acts on. A comment that is never closed hides the rest; a tag does not. */
export function activeTargets<T extends Mark>(marks: T[]): (T & TextMatch)[] {
  const targets: (T & TextMatch)[] = [];
  const neverClosed = new Set<string>();
  for (let at = 0; at < marks.length; at++) {
    const mark: Mark = marks[at];
    if (mark.kind === 'target') targets.push(mark as T & TextMatch);
    if (mark.kind !== 'open' || neverClosed.has(mark.name)) continue;
    const closes = (other: Mark): boolean => other.kind === 'close' && other.name === mark.name;
    let end = at + 1;
    while (end < marks.length && !closes(marks[end])) end++;
    if (end < marks.length || mark.name === COMMENT) at = end;
    else neverClosed.add(mark.name);
  }
  return targets;
}
