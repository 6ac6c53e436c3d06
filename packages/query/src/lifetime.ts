import { VedicError } from '@vedic/common';
import type { Snapshot } from '@vedic/segment';

type IndexMethod = (...parameters: never[]) => unknown;

function isStream(answer: unknown): answer is Iterable<unknown> {
  return typeof answer === 'object' && answer !== null && Symbol.iterator in answer;
}

/** Holds a snapshot until the index is closed, and trims its caches to their budget whenever a question ends. */
export class Lifetime {
  /** Questions that have begun and not ended. A stream is one while it is read. */
  private underWay = 0;

  constructor(private snapshot: Snapshot | null) {}

  readonly whileOpen = (): Snapshot => {
    if (this.snapshot) return this.snapshot;
    throw new VedicError('USAGE', 'This index is closed. Open it again.');
  };

  /** The same methods, each of which trims the caches when it returns, and again when the stream that it gave ends. */
  watch<Methods extends Record<string, IndexMethod>>(methods: Methods): Methods {
    const watched =
      (method: IndexMethod): IndexMethod =>
      (...parameters) => {
        this.underWay++;
        try {
          const answer = method(...parameters);
          if (isStream(answer)) this.watchStream(answer);
          return answer;
        } finally {
          this.end();
        }
      };
    return Object.fromEntries(Object.entries(methods).map(([name, method]) => [name, watched(method)])) as Methods;
  }

  close(): void {
    this.snapshot?.close();
    this.snapshot = null;
  }

  private watchStream(stream: Iterable<unknown>): void {
    const items = { [Symbol.iterator]: stream[Symbol.iterator].bind(stream) };
    Object.defineProperty(stream, Symbol.iterator, { value: () => this.read(items) });
  }

  private *read(items: Iterable<unknown>): Generator<unknown> {
    this.underWay++;
    try {
      yield* items;
    } finally {
      this.end();
    }
  }

  private end(): void {
    if (--this.underWay === 0) this.snapshot?.budget.freeIdleQueries();
    this.snapshot?.budget.trim();
  }
}
