import type { RE2JS } from 're2js';
import type { Call } from '../../request/call.js';
import { Prefilter } from '../lines/prefilter.js';
import type { TextMatch } from '../lines/text-counter.js';
import { LinePattern } from './line-pattern.js';
import { needsOf } from './outline-needs.js';
import { regexOutline } from './regex-outline.js';

/** A regular expression, matched against each line by itself. */
export class RegexPattern extends LinePattern {
  override readonly groupNames: readonly string[];

  constructor(
    call: Call,
    private readonly regex: RE2JS,
  ) {
    const outline = regexOutline(regex.pattern());
    super(call, needsOf(call, outline), { prefilter: Prefilter.of(outline) });
    this.groupNames = Object.keys(regex.namedGroups());
  }

  protected override isInLine(line: Buffer): boolean {
    return this.regex.test(line);
  }

  protected *findInLine(line: Buffer): Generator<TextMatch> {
    // Testing for a match is several times as fast as locating it, so most lines stop here.
    if (!this.isInLine(line)) return;
    const matcher = this.regex.matcher(line);
    const textOf = (name: string): string | null =>
      matcher.start(name) < 0 ? null : line.toString('utf8', matcher.start(name), matcher.end(name));
    const groups: TextMatch['groups'] = () => Object.fromEntries(this.groupNames.map((name) => [name, textOf(name)]));
    while (matcher.find()) {
      yield { start: matcher.start(), end: matcher.end(), groups };
      this.spend(line.length);
    }
  }
}
