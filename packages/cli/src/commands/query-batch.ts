import fs from 'node:fs';
import type { Index, SearchOptions } from '@vedic/query';
import { VedicError } from '@vedic/query/errors';
import { SEARCH_OPTIONS, TIME_LIMIT, type Kinds } from '@vedic/query/options';
import { writeJson } from '../terminal/output.js';

export const BATCH_FIELDS: Record<string, { kind: keyof Kinds }> = {
  query: { kind: 'text' },
  ...SEARCH_OPTIONS,
  ...TIME_LIMIT,
};

/** The types that a field of each kind may have. One of any other kind is a string. */
const JSON_TYPES: Partial<Record<keyof Kinds, string[]>> = {
  switch: ['boolean'],
  count: ['number'],
  milliseconds: ['number'],
  page: ['string', 'number'],
  namespaces: ['list of numbers or names', 'string', 'number'],
};

const FAULTS_OF_A_LINE = ['USAGE', 'NOT_FOUND', 'TIMED_OUT'];
const NO_SCOPE = { at: undefined, from: undefined, to: undefined, latest: undefined };

function typeOf(value: unknown): string {
  const isList = Array.isArray(value) && value.every((item) => typeof item === 'number' || typeof item === 'string');
  return isList ? 'list of numbers or names' : typeof value;
}

function parseObject(line: string): object {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch (error) {
    throw new VedicError('USAGE', `The line is not JSON: ${(error as Error).message}.`);
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  throw new VedicError('USAGE', 'The line must be a JSON object, such as {"query": "word"}.');
}

function parseRequest(line: string, defaults: SearchOptions): SearchOptions & { query: string } {
  const fields = Object.entries(parseObject(line)).filter(([, value]) => value !== null);
  for (const [parameter, value] of fields) {
    const types = Object.hasOwn(BATCH_FIELDS, parameter)
      ? (JSON_TYPES[BATCH_FIELDS[parameter].kind] ?? ['string'])
      : null;
    if (types?.includes(typeOf(value))) continue;
    const fault = types ? `must be a ${types.join(' or a ')}` : `is none of ${Object.keys(BATCH_FIELDS).join(', ')}`;
    throw new VedicError('USAGE', `The field "${parameter}" ${fault}.`, { parameter });
  }
  const { query, ...options } = Object.fromEntries(fields);
  if (query === undefined) throw new VedicError('USAGE', 'The field "query" is missing.', { parameter: 'query' });
  // Two scopes cannot be combined, so the scope of a line replaces that of the command line as a whole.
  const hasScope = fields.some(([name]) => name in NO_SCOPE);
  return { ...defaults, ...(hasScope && NO_SCOPE), ...options, query };
}

/** The lines of a UTF-8 file, or of a UTF-16 one with a byte-order mark, each as soon as it is whole. */
async function* linesOf(file: string): AsyncIterable<string> {
  const input = file === '-' ? process.stdin : fs.createReadStream(file);
  let decoder: TextDecoder | undefined;
  let unfinished = '';
  try {
    for await (const chunk of input as AsyncIterable<Buffer>) {
      decoder ??= new TextDecoder(chunk[0] === 0xff && chunk[1] === 0xfe ? 'utf-16le' : 'utf-8');
      const lines = decoder.decode(chunk, { stream: true }).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      yield* lines;
    }
  } catch (error) {
    throw new VedicError('IO', `Cannot read the batch file ${file} (${(error as Error).message}). Check the path.`);
  }
  yield unfinished;
}

/** Answers each line. A fault in a line is that line's answer; a fault in the index also fails the run, at its end. */
export async function runBatch(index: Index, file: string, defaults: SearchOptions): Promise<void> {
  let indexFault: VedicError | undefined;
  function answer(line: string): object {
    try {
      const { query, ...options } = parseRequest(line, defaults);
      return index.search(query, options);
    } catch (error) {
      if (!(error instanceof VedicError)) throw error;
      if (!FAULTS_OF_A_LINE.includes(error.code)) indexFault ??= error;
      return { error: error.message, code: error.code, ...error.details };
    }
  }
  for await (const line of linesOf(file)) {
    if (line.trim()) await writeJson(answer(line.trim()));
  }
  if (indexFault) throw indexFault;
}
