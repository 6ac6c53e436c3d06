import fs from 'node:fs';
import { firstPassing, readFully, volumesOf, withFile } from '@vedic/common';
import type { RandomAccess } from './seven-zip.js';

/** An archive, across all its volumes. Each read opens its volume anew, since there may be thousands. */
export function archiveAccess(path: string, onRead?: (size: number) => void): RandomAccess {
  const volumes = volumesOf(path);
  const starts = [0];
  for (const volume of volumes) starts.push(starts.at(-1)! + fs.statSync(volume).size);
  const read = (target: Buffer, position: number): number => {
    let got = 0;
    let number = firstPassing(0, volumes.length, (other) => starts[other + 1] > position);
    for (; number < volumes.length && got < target.length; number++) {
      const from = position + got - starts[number];
      got += withFile(volumes[number], (descriptor) => readFully(descriptor, target, got, target.length - got, from));
    }
    onRead?.(got);
    return got;
  };
  return { size: starts.at(-1)!, read };
}
