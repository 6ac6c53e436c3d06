import { type CallOptions, type Index, open, VedicError } from '@vedic/query';
import { workerData } from 'piscina';
import { ENDPOINTS, type EndpointName, type TableName, TABLES } from './api/endpoints.js';
import { type Failure, Refusal, toFailure } from './api/failure.js';
import type { SummaryParameters } from './api/parameters.js';

export interface ThreadData {
  dir: string;
  baseUrl?: string;
}

export interface Task {
  endpoint: EndpointName;
  /** Already checked against the endpoint's schema. */
  parameters: object;
  asCsv?: boolean;
}

export interface Job extends Task {
  timeLimitMs: number;
  /** Set by the main thread once nobody waits for the answer. */
  stop: Int32Array;
}

/** JSON, or an export with the notes for which CSV has no place. */
export type Answer = string | { csv: string; notes: string[] };

/** A failure is plain data, since an error loses its fields between threads. */
export type Outcome = Answer | Failure;

const MAX_ANSWER_MIB = 16;
const { dir, baseUrl } = workerData as ThreadData;
let index: Index | undefined;

function newestIndex(): Index {
  index ??= open(dir, { baseUrl });
  try {
    if (index.isStale()) {
      const old = index;
      index = open(dir, { baseUrl });
      old.close();
    }
  } catch (error) {
    // While the folder is being replaced the old index goes on answering, and the next query looks again.
    if (!(error instanceof VedicError)) throw error;
  }
  return index;
}

/** The pieces of the answer's body. */
function bodyOf({ endpoint, parameters, asCsv }: Task, call: CallOptions): Iterable<string> {
  const index = newestIndex();
  const { summaries, ...others } = parameters as SummaryParameters;
  if (asCsv) return TABLES[endpoint as TableName].csv(index, others as never, call);
  const readSummary = (key: string, value: unknown): unknown =>
    key === 'comment' && typeof value === 'string' ? index.read(value, { summary: true }).text : value;
  const answer = ENDPOINTS[endpoint].answer(index, others as never, call);
  return [JSON.stringify(answer, summaries === 'reading' ? readSummary : undefined)];
}

export default function answer({ timeLimitMs, stop, ...task }: Job): Outcome {
  const deadline = performance.now() + timeLimitMs;
  const stopIfLate = (): void => {
    if (Atomics.load(stop, 0) || performance.now() > deadline) throw new VedicError('TIMED_OUT', 'It was stopped.');
  };
  try {
    const notes: string[] = [];
    let body = '';
    let bytes = 0;
    for (const piece of bodyOf(task, { timeLimitMs, onProgress: stopIfLate, onNote: (note) => notes.push(note) })) {
      stopIfLate();
      body += piece;
      bytes += Buffer.byteLength(piece);
      if (bytes > MAX_ANSWER_MIB * 2 ** 20)
        throw new Refusal(
          'TOO_LARGE',
          `The answer is over ${MAX_ANSWER_MIB} MiB. Ask for less, or use the command line.`,
        );
    }
    return task.asCsv ? { csv: body, notes } : body;
  } catch (error) {
    if (error instanceof VedicError || error instanceof Refusal) return toFailure(error);
    throw error;
  }
}
