import { open, type Index } from '@vedic/query';

export async function withIndex(directory: string, use: (index: Index) => Promise<void>): Promise<void> {
  const index = open(directory);
  try {
    await use(index);
  } finally {
    index.close();
  }
}
