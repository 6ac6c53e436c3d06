import { VedicError } from '@vedic/common';
import type { Snapshot } from '@vedic/segment';
import { nearest } from './nearest.js';
import { wholeOption } from './options.js';
import type { CallOptions } from './types.js';

const PROGRESS_MS = 100;
const COMMON_OPTIONS = ['timeLimitMs', 'onProgress', 'onNote'];

/** The names of a question's own options. As a record, so that the type checker notices one that is missing. */
export type OptionNames<Options> = Record<Exclude<keyof Options, keyof CallOptions>, true>;

export const SCOPE_OPTIONS = { at: true, from: true, to: true, latest: true } as const;
export const FILTER_OPTIONS = { namespaces: true, page: true } as const;

/** One question to an index: its options, its notes and its clock. */
export class Call<Options extends CallOptions = CallOptions> {
  readonly options: Options;
  readonly notes: string[] = [];
  private readonly start = performance.now();
  private readonly limitMs: number;
  private reportedMs = 0;
  private share = 0;

  constructor(
    readonly snapshot: Snapshot,
    options: Options | null | undefined,
    known: OptionNames<Options>,
  ) {
    const isObject = typeof options === 'object' && options !== null;
    this.options = isObject ? options : ({} as Options);
    this.limitMs = wholeOption('timeLimitMs', this.options.timeLimitMs, Infinity);
    if (options && !isObject) this.note(`The options must be an object, so this ${typeof options} was ignored.`);
    for (const name in this.options) {
      const isKnown = Object.hasOwn(known, name) || COMMON_OPTIONS.includes(name);
      if (!isKnown && this.options[name] !== undefined) this.noteUnknown(name, Object.keys(known));
    }
  }

  get elapsedMs(): number {
    return performance.now() - this.start;
  }

  note(sentence: string): void {
    if (this.notes.includes(sentence)) return;
    this.notes.push(sentence);
    this.options.onNote?.(sentence);
  }

  /** Long work calls this every few milliseconds, where it can stop without harm. `share` is how much is done, if it knows. */
  tick(share = this.share): void {
    this.share = share;
    const { elapsedMs, limitMs } = this;
    if (elapsedMs > limitMs) {
      throw new VedicError(
        'TIMED_OUT',
        `This took longer than its limit of ${limitMs} ms. Narrow it, or allow more time.`,
      );
    }
    if (elapsedMs < this.reportedMs + PROGRESS_MS) return;
    this.reportedMs = elapsedMs;
    this.options.onProgress?.(share);
  }

  private noteUnknown(name: string, known: string[]): void {
    const meant = nearest(name, [...known, ...COMMON_OPTIONS]);
    this.note(`There is no option "${name}" here, so it was ignored.${meant ? ` Did you mean "${meant}"?` : ''}`);
  }
}
