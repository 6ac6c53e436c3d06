import type { Segment } from '@vedic/segment';
import type { StateSet } from '../../engine/plan.js';
import { addAll } from '../../engine/state-sets.js';
import type { TextPattern } from '../../scans/lines/text-counter.js';
import type { Match } from './types.js';

export interface MatchedText extends Pick<Match, 'text' | 'groups'> {
  states: StateSet;
}

/** Gathers what some patterns match. */
export class MatchedTexts {
  private readonly noGroups: Match['groups'];

  constructor(private readonly patterns: TextPattern[]) {
    this.noGroups = Object.fromEntries(patterns.flatMap(({ groupNames }) => groupNames.map((name) => [name, null])));
  }

  /** By a key that is the same for matches of equal text and groups. Empty matches are left out. */
  inRun(segment: Segment, run: number): Map<string, MatchedText> {
    const found = new Map<string, MatchedText>();
    for (const pattern of this.patterns) {
      pattern.eachMatch(segment, run, (line, match, states) => {
        if (match.start === match.end) return;
        const text = line.toString('utf8', match.start, match.end);
        const groups = { ...this.noGroups, ...match.groups?.() };
        const key = JSON.stringify([text, ...Object.values(groups)]);
        const known = found.get(key);
        if (known) addAll(known.states, states);
        else found.set(key, { text, groups, states: states.slice() });
      });
    }
    return found;
  }
}
