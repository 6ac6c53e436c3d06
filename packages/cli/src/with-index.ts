import { openWithNaming, type Index } from '@vedic/query';
import { asFlag } from './arguments/flags.js';

export async function withIndex(
  directory: string,
  use: (index: Index) => Promise<void>,
  naming = asFlag,
): Promise<void> {
  const index = openWithNaming(naming, directory);
  try {
    await use(index);
  } finally {
    index.close();
  }
}
