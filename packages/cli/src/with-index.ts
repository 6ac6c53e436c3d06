import type { Index } from '@vedic/query';
import { asFlag } from './arguments/flags.js';

export async function withIndex(
  directory: string,
  use: (index: Index) => Promise<void>,
  naming = asFlag,
): Promise<void> {
  // Loaded only now, so that a build starts its threads without waiting for the search engine.
  const { openWithNaming } = await import('@vedic/query');
  const index = openWithNaming(naming, directory);
  try {
    await use(index);
  } finally {
    index.close();
  }
}
