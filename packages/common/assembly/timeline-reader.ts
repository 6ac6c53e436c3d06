// Reads what scoring needs of the records of timeline.ts. ../src/format/timeline.ts reads all of one, for display.
import { MAX_RUN_VERSIONS, NO_STATE } from '../src/format/constants';
import { check } from './bit-reader';
import { ByteCursor, Ints } from './lists';

const input = new ByteCursor();

/** One block of memory: these fields and then the lists. */
@unmanaged
export class Timeline {
  namespaceId: f64;
  until: f64;
  part: i32;
  versions: i32;
  stateCount: i32;
  bytes: i32;

  @inline
  timeOf(version: i32): f64 {
    return load<f64>(changetype<usize>(this) + offsetof<Timeline>() + (version << 3));
  }

  /** By version. */
  @inline
  get states(): Ints {
    return changetype<Ints>(changetype<usize>(this) + offsetof<Timeline>() + (this.versions << 3));
  }

  /** By state. */
  @inline
  get parents(): Ints {
    return this.states.from(this.versions);
  }

  @inline
  get lengths(): Ints {
    return this.states.from(2 * this.versions);
  }

  /** How many of the versions were written by this time. */
  writtenBy(time: f64): i32 {
    if (time >= this.timeOf(this.versions - 1)) return this.versions;
    if (time < this.timeOf(0)) return 0;
    let low = 0;
    for (let left = this.versions; left > 1; left -= left >> 1)
      low += select(left >> 1, 0, this.timeOf(low + (left >> 1)) <= time);
    return low + ((this.timeOf(low) <= time) as i32);
  }
}

export function readTimeline(record: usize, size: i32): Timeline {
  input.at = record;
  input.longVarint();
  const namespaceId = input.signed();
  const titleBytes = input.varint();
  check(titleBytes >= 0 && titleBytes < size);
  input.skip(titleBytes);
  const part = input.varint();
  input.varint();
  input.varint();
  const versions = input.varint();
  check(versions > 0 && versions <= MAX_RUN_VERSIONS);

  const bytes = (offsetof<Timeline>() as i32) + 20 * versions;
  const timeline = changetype<Timeline>(heap.alloc(bytes));
  timeline.namespaceId = namespaceId as f64;
  timeline.part = part;
  timeline.versions = versions;
  timeline.bytes = bytes;
  const states = timeline.states;
  const parents = timeline.parents;
  const lengths = timeline.lengths;
  let time: i64 = 0;
  let seen = 0;
  for (let version = 0; version < versions; version++) {
    time += version === 0 ? input.signed() : input.longVarint();
    store<f64>(changetype<usize>(timeline) + offsetof<Timeline>() + (version << 3), time as f64);
    input.longVarint();
    const code = input.varint();
    const earlier = seen - ((code + 1) >> 1);
    check(code >= 0 && code <= 2 * seen + 2 && earlier >= (code & 1) - 1);
    states[version] = code === 0 ? NO_STATE : code & 1 ? earlier : seen;
    if (code === 0 || code & 1) continue;
    parents[seen] = earlier;
    lengths[seen] = (input.signed() as i32) + (earlier === NO_STATE ? 0 : lengths[earlier]);
    check(lengths[seen] >= 0);
    seen++;
  }
  const gap = input.longVarint();
  check(input.at <= record + size);
  timeline.stateCount = seen;
  timeline.until = gap > 0 ? ((time + gap - 1) as f64) : Infinity;
  return timeline;
}
