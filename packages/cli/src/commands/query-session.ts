import {
  openWithNaming,
  VedicError,
  type CallOptions,
  type Index,
  type PageFilter,
  type SearchOptions,
} from '@vedic/query';
import { SEARCH_OPTIONS, type Naming } from '@vedic/query/options';
import { asFlag } from '../arguments/flags.js';
import { parseChoice, parseInteger } from '../arguments/kinds.js';
import { table, wrap } from '../terminal/layout.js';
import { safeLine, safeText } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted } from '../terminal/units.js';
import { blameLines } from '../views/blame.js';
import { diffLines } from '../views/diff.js';
import { historyLines } from '../views/history.js';
import { resultLines } from '../views/hits.js';
import { matchLines } from '../views/matches.js';
import { trendLines } from '../views/trend.js';
import { SYNTAX_HELP } from './query-text.js';
import { knownRevision } from './show.js';

type Action = [usage: string, help: string, run: (text: string) => Iterable<string>];

/** The options that have a command of the same name at the prompt. */
const SETTINGS = ['at', 'from', 'to', 'latest', 'skipReverted', 'gone', 'page', 'namespaces', 'sort', 'limit'];

const atPrompt: Naming = (option, value) => {
  if (option === 'offset') return ':more';
  const flag = asFlag(option, value);
  return SETTINGS.includes(option) ? flag.replace('--', ':') : `${flag} on the command line`;
};

/** The settings of a prompt, and the answer to each line typed at it. */
export class Session {
  private index: Index;
  private lastQuery = '';
  private nextOffset = 0;
  /** Where the line that is being answered reports its progress and notes. */
  private callbacks: CallOptions = {};

  // prettier-ignore
  readonly actions = new Map<string, Action>(Object.entries<Action>({
    ':at': ['TIME', 'Search the wiki as it was then', (at) => this.setScope({ at })],
    ':from': ['TIME', 'Search from this time on', (from) => this.setScope({ from, to: this.options.to })],
    ':to': ['TIME', 'Search up to this time', (to) => this.setScope({ from: this.options.from, to })],
    ':latest': ['', 'Search the newest versions', () => this.setScope({ latest: true })],
    ':all': ['', 'Search all history', () => this.setScope({})],
    ':skip-reverted': ['', 'Leave out reverted versions, or again not', () => this.set({ skipReverted: !this.options.skipReverted })],
    ':gone': ['', 'Only pages that no longer match, or again all', () => this.set({ gone: !this.options.gone })],
    ':page': ['[TITLE]', 'Search one page, or again all', (page) => this.set({ page: page || undefined })],
    ':namespace': ['[NS, ...]', 'Search some namespaces, or again all', (text) => this.setNamespaces(text)],
    ':sort': ['ORDER', 'score, oldest or newest', (text) => this.set({ sort: parseChoice(text, ':sort', SEARCH_OPTIONS.sort.choices) })],
    ':limit': ['N', 'Hits to show at a time', (text) => this.set({ limit: parseInteger(text, ':limit') })],
    ':more': ['', 'Show the next hits', () => this.more()],
    ':blame': ['TEXT', 'Who added and removed a text', (text) => blameLines(this.index.blameAll(text, { ...this.filter(), context: true }), atPrompt)],
    ':matches': ['QUERY', 'Each match of a pattern, and who added it', (text) => this.matches(text)],
    ':trend': ['QUERY', 'Matching pages by year', (text) => this.trend(text)],
    ':history': ['TITLE', 'The versions of a page', (title) => historyLines(this.index.history(title, this.callbacks))],
    ':show': ['REV', 'The text of a revision', (id) => [safeText(knownRevision(this.index, parseInteger(id, 'REV')).text)]],
    ':diff': ['REV', 'What a revision changed', (id) => diffLines(this.index.diff(parseInteger(id, 'REV')))],
    ':help': ['', 'This list', () => this.help()],
    ':quit': ['', 'Leave; so does Ctrl-D', () => []],
  }));

  constructor(
    private readonly directory: string,
    private options: SearchOptions,
  ) {
    this.index = openWithNaming(atPrompt, directory);
  }

  greeting(): string {
    const { pages, versions } = this.index.stats();
    return `${counted(versions, 'version')} of ${counted(pages, 'page')}. Type a query, or :help for the commands.`;
  }

  prompt(): string {
    const { at, from, to, latest, page, namespaces, skipReverted, gone } = this.options;
    const scope = [at && `at ${at}`, from && `from ${from}`, to && `to ${to}`, latest && 'latest'].filter(Boolean);
    const parts = [
      scope.join(' ') || 'all history',
      page,
      namespaces && `namespace ${namespaces.join(' ')}`,
      skipReverted && 'not reverted',
      gone && 'gone',
    ];
    return `${style.cyan(`${safeLine(parts.filter(Boolean).join(', '))}>`)} `;
  }

  answer(command: string | undefined, text: string, callbacks: CallOptions): Iterable<string> {
    this.callbacks = callbacks;
    if (this.index.isStale()) {
      const rebuilt = openWithNaming(atPrompt, this.directory);
      this.index.close();
      this.index = rebuilt;
    }
    if (command === undefined) return this.search(text, 0);
    const action = this.actions.get(command);
    if (!action) throw new VedicError('USAGE', `There is no command ${command}. Type :help for the list.`);
    const [usage, , run] = action;
    if (!text && /^\w/.test(usage)) throw new VedicError('USAGE', `Type ${command} ${usage}.`);
    return run(text);
  }

  close(): void {
    this.index.close();
  }

  private search(query: string, offset: number): Iterable<string> {
    const options = { ...this.options, offset };
    const result = this.index.search(query, { ...options, ...this.callbacks });
    this.lastQuery = query;
    this.nextOffset = offset + result.hits.length;
    return resultLines(result, options, atPrompt);
  }

  private matches(query: string): Iterable<string> {
    const { at, from, to, latest, skipReverted, gone } = this.options;
    return matchLines(this.index.matchesAll(query, { ...this.filter(), at, from, to, latest, skipReverted, gone }));
  }

  private trend(query: string): Iterable<string> {
    const { skipReverted } = this.options;
    return trendLines(this.index.trend(query, { ...this.filter(), by: 'year', skipReverted }));
  }

  private more(): Iterable<string> {
    if (!this.lastQuery) throw new VedicError('USAGE', 'Type a query first.');
    return this.search(this.lastQuery, this.nextOffset);
  }

  /** Changes settings, and asks the last query again under them. */
  private set(changes: SearchOptions): Iterable<string> {
    const options = { ...this.options, ...changes };
    // A trial, so that a bad date or title is refused now instead of failing every later query.
    this.index.search('vedic', { ...options, ...this.callbacks, snippets: false });
    this.options = options;
    return this.lastQuery ? this.search(this.lastQuery, 0) : [];
  }

  private setScope({ at, from, to, latest }: SearchOptions): Iterable<string> {
    return this.set({ at, from, to, latest });
  }

  private setNamespaces(text: string): Iterable<string> {
    // A name may hold a space.
    return this.set({ namespaces: text ? text.split(/\s*,\s*|(?<=\d)\s+/) : undefined });
  }

  private filter(): PageFilter & CallOptions {
    const { page, namespaces, timeLimitMs } = this.options;
    return { page, namespaces, timeLimitMs, ...this.callbacks };
  }

  private help(): string[] {
    const rows = [...this.actions].map(([name, [usage, help]]) => [`${name} ${usage}`, help]);
    return [...wrap(`In a query, ${SYNTAX_HELP}`, ''), ...table('ll', rows, '  ')];
  }
}
