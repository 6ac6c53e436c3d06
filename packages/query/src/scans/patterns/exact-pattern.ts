import type { Call } from '../../request/call.js';
import type { LineRules } from '../lines/distinct-lines.js';
import { shapeOf } from '../lines/outline.js';
import { Prefilter } from '../lines/prefilter.js';
import type { TextMatch } from '../lines/text-counter.js';
import { LinePattern } from './line-pattern.js';
import { needsOf } from './outline-needs.js';

/** So much of what comes before a line feed is compared, to tell whether it could be one of the sought text's. */
const CONTEXT_BYTES = 16;

function goesOnIn(sought: string): LineRules['goesOn'] {
  const contexts = new Set<string>();
  const spelt = Buffer.from(sought).toString('latin1');
  for (const { index } of spelt.matchAll(/\n/g)) contexts.add(spelt.slice(Math.max(0, index - CONTEXT_BYTES), index));
  if (contexts.size === 0) return undefined;
  return (text, start, at) => {
    const before = text.toString('latin1', Math.max(start, at - CONTEXT_BYTES), at);
    return [...contexts].some((context) => before.endsWith(context) || context.endsWith(before));
  };
}

/** These very characters, which may span lines. There must be at least one. */
export class ExactPattern extends LinePattern {
  private readonly bytes: Buffer;

  constructor(call: Call, text: string) {
    const bytes = Buffer.from(text);
    const outline = [[shapeOf(bytes.toString())]];
    super(call, needsOf(call, outline), { prefilter: Prefilter.of(outline), goesOn: goesOnIn(text) });
    this.bytes = bytes;
  }

  protected *findInLine(line: Buffer): Generator<TextMatch> {
    const { bytes } = this;
    for (let start = line.indexOf(bytes); start >= 0; start = line.indexOf(bytes, start + bytes.length))
      yield { start, end: start + bytes.length };
  }
}
