import { fillList, type ByteWriter } from '@vedic/common';
import { takeKernel } from '../kernel.js';

export * from './faults.js';

const SHORT_BYTES = 256;

type Unescape = (escaped: Buffer, out: ByteWriter) => number;
let inKernel: Unescape | undefined;

/** With a kernel of its own, since the scanner needs it while another is in the middle of a piece. */
function openKernel(): Unescape {
  const kernel = takeKernel();
  const [unescaper, input, output] = [kernel.call.newUnescaper(), kernel.call.newBytes(), kernel.call.newBytes()];
  return (escaped, out) => {
    fillList(kernel, input, escaped);
    const faults = kernel.call.unescape(unescaper, input, output);
    out.raw(kernel.list(output));
    return faults;
  };
}

function isPlain(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f || bytes[at] === 0x26 || bytes[at] === 0x0d) return false;
  return true;
}

/** Appends XML character data as valid UTF-8, with its references and line ends resolved. Returns the faults it mended. */
export function unescape(bytes: Buffer, start: number, end: number, out: ByteWriter): number {
  if (end - start <= SHORT_BYTES && isPlain(bytes, start, end)) {
    out.raw(bytes, start, end);
    return 0;
  }
  return (inKernel ??= openKernel())(bytes.subarray(start, end), out);
}
