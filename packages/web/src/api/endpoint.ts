import type { CallOptions, Index } from '@vedic/query';
import type { ANSWERS } from './answers.js';
import type { Fields } from './schema.js';

/** `answer` and `csv` run on a query thread. They hand `call` to the library, which then stops at the deadline. */
export interface Endpoint<Parameters, Answer> {
  summary: string;
  parameters: Fields<Parameters>;
  required: string[];
  returns: keyof typeof ANSWERS;
  /** Whether the cost follows the size of the wiki or of a history, not that of the answer. */
  isCostly?(parameters: Parameters): boolean | undefined;
  answer(index: Index, parameters: Parameters, call: CallOptions): Answer;
}

/** An endpoint that also gives all its records as CSV. */
export interface TableEndpoint<Parameters, Answer> extends Endpoint<Parameters, Answer> {
  csv(index: Index, parameters: Parameters, call: CallOptions): Iterable<string>;
}
