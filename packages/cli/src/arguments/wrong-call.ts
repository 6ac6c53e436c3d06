import { VedicError } from '@vedic/query/errors';

/** A fault in the shape of a call, which the command's help can put right. */
export class WrongCall extends VedicError {
  constructor(message: string) {
    // A misplaced argument may be a Redis URL with its password.
    super('USAGE', message.replace(/(:\/\/)\S*@/g, '$1***@'));
  }
}

/** ` Did you mean …?` if a known name is close to the typed one, or else nothing. */
export async function didYouMean(typed: string, known: string[]): Promise<string> {
  const { closest, distance } = await import('fastest-levenshtein');
  const near = closest(typed, known);
  return distance(typed, near) <= 2 ? ` Did you mean ${near}?` : '';
}
