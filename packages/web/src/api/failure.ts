import { type ErrorCode, VedicError } from '@vedic/query';

type ServerCode = 'FORBIDDEN_HOST' | 'READ_ONLY' | 'TOO_LARGE' | 'BUSY' | 'TIMEOUT' | 'INTERNAL';

/** The body of every answer that is not a 200. */
export interface Failure {
  error: string;
  code: ErrorCode | ServerCode;
  parameter?: string;
  position?: number;
  suggestions?: string[];
}

/** Any other code is a 500. */
export const STATUS: Partial<Record<Failure['code'], number>> = {
  USAGE: 400,
  FORBIDDEN_HOST: 403,
  NOT_FOUND: 404,
  READ_ONLY: 405,
  NEEDS_UPGRADE: 409,
  TOO_LARGE: 422,
  BUSY: 503,
  TIMEOUT: 503,
};

/** Library options that go by another name in a URL. */
const URL_NAMES: Record<string, string> = { query: 'q', compare: 'q', namespaces: 'namespace' };

/** A request that the server itself turns down. */
export class Refusal extends Error {
  constructor(
    readonly reason: Failure['code'],
    message: string,
  ) {
    super(message);
  }
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Refusal) return { error: error.message, code: error.reason };
  if (error instanceof VedicError) return { error: error.message, code: error.code, ...error.details };
  console.error(error);
  return {
    error: 'The server met a fault of its own. Its output has the details: please report them.',
    code: 'INTERNAL',
  };
}

/** The error for a failure that a query thread reported. */
export function fromFailure({ error, code, parameter, ...details }: Failure): Error {
  if (code === 'TOO_LARGE') return new Refusal(code, error);
  return new VedicError(code as ErrorCode, error, {
    parameter: parameter && (URL_NAMES[parameter] ?? parameter),
    ...details,
  });
}
