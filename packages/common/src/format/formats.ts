// All that differs between the formats of an index. Other code asks a `Format`, never for its number.
import { RULE_1, type TokenRule } from '../text/tokenizer.js';
import { SECTIONS, type Section } from './sections.js';

export interface Format {
  version: number;
  tokenRule: TokenRule;
  /** The sections of a segment, in file order. */
  sections: readonly Section[];
}

const FORMAT_1: Format = { version: 1, tokenRule: RULE_1, sections: SECTIONS };

const FORMATS = [FORMAT_1];

/** The format that this release writes, and the newest that it reads. */
export const CURRENT_FORMAT = FORMATS[FORMATS.length - 1];

export function findFormat(version: number): Format | undefined {
  return FORMATS.find((format) => format.version === version);
}
