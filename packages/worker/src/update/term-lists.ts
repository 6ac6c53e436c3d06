// A list of the terms of some dead pages, in the lexicon's order, is a row of frames:
//
//   frame = (sized(term), varint(its block in the lexicon), varint(its index there), varint(pages that have it))...
import { ByteReader, ByteWriter, mergeSorted, readFrame, type FrameWriter } from '@vedic/common';

/** Small, since a merge holds one frame of every list. */
const FRAME_BYTES = 16 * 1024;
const MERGE_WIDTH = 4;

export interface DeadTerm {
  /** A character for each byte of its UTF-8. */
  term: string;
  block: number;
  index: number;
  pages: number;
}

/** Returns the offsets of its frames. */
export function writeTermList(frames: FrameWriter, terms: Iterable<DeadTerm>): number[] {
  const offsets: number[] = [];
  const frame = new ByteWriter(2 * FRAME_BYTES);
  const endFrame = (): void => {
    offsets.push(frames.append(frame.written()));
    frame.length = 0;
  };
  for (const { term, block, index, pages } of terms) {
    frame.varint(term.length);
    for (let at = 0; at < term.length; at++) frame.byte(term.charCodeAt(at));
    for (const value of [block, index, pages]) frame.varint(value);
    if (frame.length >= FRAME_BYTES) endFrame();
  }
  if (frame.length > 0) endFrame();
  return offsets;
}

export function* readTermList(folder: string, file: string, frames: number[]): Generator<DeadTerm> {
  for (const frame of frames) {
    const input = new ByteReader(readFrame(folder, file, frame));
    for (const characters = input.bytes.toString('latin1'); !input.done;) {
      const term = characters.slice(input.skip(input.varint()), input.at);
      yield { term, block: input.varint(), index: input.varint(), pages: input.varint() };
    }
  }
}

/** Merges any number of sorted sequences, as a tree of narrow merges. */
export function mergeMany<T>(sequences: Iterable<T>[], compare: (a: T, b: T) => number): Iterable<T> {
  if (sequences.length === 1) return sequences[0];
  if (sequences.length <= MERGE_WIDTH) return mergeSorted(sequences, compare);
  const size = Math.ceil(sequences.length / MERGE_WIDTH);
  const branches = Array.from({ length: Math.ceil(sequences.length / size) }, (_, branch) =>
    mergeMany(sequences.slice(branch * size, (branch + 1) * size), compare),
  );
  return mergeSorted(branches, compare);
}
