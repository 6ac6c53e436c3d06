// What only format 1 has: a fixed row and a timeline record for each run, and stores whose blocks are all of one size.
// Nothing writes these any more. docs/internals/formats.md gives their grammar.
import { ByteReader } from '../codecs/bytes.js';
import { damaged } from '../errors.js';
import {
  MAX_RUN_VERSIONS,
  NO_STATE,
  OFFSET_BYTES,
  RUN_CREDITS,
  RUN_ROW_BYTES,
  RUN_TEXT,
  RUN_TIMELINE,
} from './constants.js';
import { recordEnds, type SectionSource, type StoreLayout } from './sections.js';
import type { BlockFinder } from './store.js';
import { newColumn, type RunTable, type Timeline } from './timeline.js';

const BLOCK_BYTES = { texts: 256 * 1024, credits: 64 * 1024 };

/** Byte n of a store lies in block `n / size`. A task's last block is short, and leaves a gap in the offsets. */
export function findEqualBlocks(source: SectionSource, { data, blocks }: StoreLayout): BlockFinder {
  const size = BLOCK_BYTES[data];
  return (offset) => {
    const number = Math.floor(offset / size);
    const [packedStart, packedEnd] = recordEnds(source, blocks.data, number * OFFSET_BYTES, OFFSET_BYTES, data);
    return { number, start: number * size, size, packedStart, packedEnd };
  };
}

type Versions = Pick<Timeline, 'times' | 'revisionIds' | 'states' | 'parents' | 'lengths'>;

function readVersions(input: ByteReader): Versions {
  const count = input.varint();
  if (count === 0 || count > MAX_RUN_VERSIONS) throw damaged('a run has an impossible number of versions');
  const [times, revisionIds, states, parents, lengths] = [count, count, count, count, count].map(newColumn);
  let seen = 0;
  for (let version = 0, time = 0, revisionId = 0; version < count; version++) {
    times[version] = time += version === 0 ? input.signed() : input.varint();
    revisionIds[version] = revisionId += input.signed();
    // 0: unknown. Odd: a state seen before, by distance. Even: a new state, by distance to its parent.
    const code = input.varint();
    const earlier = seen - ((code + 1) >> 1);
    if (code > 2 * seen + 2 || (code & 1 && earlier < 0)) throw damaged('a version has a state that its run lacks');
    states[version] = code === 0 ? NO_STATE : code & 1 ? earlier : seen;
    if (code === 0 || code & 1) continue;
    parents[seen] = earlier;
    lengths[seen++] = input.signed() + (earlier === NO_STATE ? 0 : lengths[earlier]);
  }
  if (seen < count) parents.length = lengths.length = seen;
  return { times, revisionIds, states, parents, lengths };
}

export class TimelineRecords implements RunTable {
  readonly versions = null;

  constructor(private readonly source: SectionSource) {}

  timeline(run: number): Timeline {
    const { source } = this;
    const row = run * RUN_ROW_BYTES;
    const [start, end] = recordEnds(source, 'runs', row + RUN_TIMELINE, RUN_ROW_BYTES, 'timelines');
    const input = new ByteReader(source.read('timelines', start, end));
    const [pageId, namespace, title] = [input.varint(), input.signed(), input.string()];
    const [part, textBytes, creditBytes] = [input.varint(), input.varint(), input.varint()];
    const { times, revisionIds, states, parents, lengths } = readVersions(input);
    const gap = input.varint();
    return {
      pageId,
      namespace,
      title,
      redirect: null,
      part,
      until: gap > 0 ? times[times.length - 1] + gap - 1 : Infinity,
      isJson: false,
      textStart: source.readFixed('runs', row + RUN_TEXT, OFFSET_BYTES),
      textBytes,
      creditStart: source.readFixed('runs', row + RUN_CREDITS, OFFSET_BYTES),
      creditBytes,
      times,
      revisionIds,
      states,
      parents,
      lengths,
    };
  }
}
