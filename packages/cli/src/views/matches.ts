import type { Match } from '@vedic/query';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted, day } from '../terminal/units.js';
import { contributorOf } from './edit.js';

function describe(verb: string, edit: Match['added']): string {
  return `${verb} ${day(edit.timestamp)} by ${contributorOf(edit)} (${edit.revisionId}${edit.reverted ? ', reverted' : ''})`;
}

export function* matchLines(matches: Iterable<Match>): Iterable<string> {
  let [count, pages, lastPage] = [0, 0, -1];
  for (const { pageId, title, text, groups, added, removed } of matches) {
    if (pageId !== lastPage) yield* [...(pages++ > 0 ? [''] : []), style.bold(safeLine(title))];
    lastPage = pageId;
    count++;
    const named = Object.entries(groups).flatMap(([name, value]) =>
      value === null ? [] : [`  ${name}=${safeLine(value)}`],
    );
    const stay = `${describe('added', added)}, ${removed ? describe('removed', removed) : 'still there'}`;
    yield `  ${style.yellow(safeLine(text))}${named.join('')}  ${style.dim(stay)}`;
  }
  yield count > 0 ? `\n${counted(count, 'match', 'matches')} in ${counted(pages, 'page')}.` : 'Nothing matches.';
}
