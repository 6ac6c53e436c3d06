import { open, type Index } from '@vedic/query';
import { optimiseLater } from './jit.js';

export async function withIndex(directory: string, use: (index: Index) => Promise<void>): Promise<void> {
  const index = open(directory);
  try {
    await use(index);
  } finally {
    index.close();
  }
}

/** For a command that asks one question and ends. */
export function askOnce(directory: string, ask: (index: Index) => Promise<void>): Promise<void> {
  optimiseLater('scripts and kernels');
  return withIndex(directory, ask);
}
