// Tells flags from text by their dashes. yargs cannot be left to do that: it takes the `-at` of a query, or the value in
// `--page -to`, for a group of one-letter flags.
import type { Command } from './command.js';
import { doubtAboutDash, doubtAboutTime, wordsOfTime } from './doubts.js';
import { flagsFor } from './flags.js';

export interface SortedWords {
  /** Each as `--name` or `--name=value`. */
  flags: string[];
  /** The words that are neither a flag nor its value, before any `--`. */
  text: string[];
  /** The words after `--`. */
  literal: string[];
  /** About words that became text, although they were probably meant otherwise. */
  notes: string[];
}

function isFlag(word: string): boolean {
  return word.startsWith('--');
}

export function nameOf(flag: string): string {
  return flag.slice(2).split('=')[0];
}

/** Cuts the words before each flag, so that every group but the first is a flag and the words that follow it. */
function groupByFlag(words: string[]): string[][] {
  const groups: string[][] = [[]];
  for (const word of words) {
    if (isFlag(word)) groups.push([word]);
    else groups[groups.length - 1].push(word);
  }
  return groups;
}

export function sortWords(command: Command, words: string[]): SortedWords {
  const known = flagsFor(command.options);
  const end = words.includes('--') ? words.indexOf('--') : words.length;
  const [first, ...groups] = groupByFlag(words.slice(0, end));
  const sorted: SortedWords = { flags: [], text: [], literal: words.slice(end + 1), notes: [] };

  function addNote(note: string | undefined): void {
    if (note) sorted.notes.push(note);
  }
  function addText(text: string[]): void {
    sorted.text.push(...text);
    text.forEach((word, i) => addNote(doubtAboutDash(known, word, text[i + 1])));
  }

  addText(first);
  for (const [flag, ...after] of groups) {
    const name = nameOf(flag);
    const kind = known[name]?.value;
    if (kind && flag.includes('=')) after.unshift(flag.slice(flag.indexOf('=') + 1));
    const taken = kind === 'TIME' ? wordsOfTime(after, Boolean(command.takesText)) : kind ? 1 : 0;
    const value = after.splice(0, taken);
    sorted.flags.push(value.length > 0 ? `--${name}=${value.join(' ')}` : flag);
    if (kind === 'TIME') addNote(doubtAboutTime(name, value.join(' '), after));
    addText(after);
  }
  return sorted;
}
