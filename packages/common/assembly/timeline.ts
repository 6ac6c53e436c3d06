// The writer of ../src/format/timeline.ts, which has only the reader.
import { NO_STATE } from '../src/format/constants';
import { ByteList } from './lists';

@unmanaged
export class TimelineWriter {
  versions: i32 = 0;
  private page: ByteList = new ByteList();
  private body: ByteList = new ByteList();
  private states: i32 = 0;
  private time: i64 = 0;
  private revisionId: i64 = 0;

  startPage(pageId: i64, namespaceId: i64, title: usize, titleBytes: i32): void {
    this.page.length = 0;
    this.page.longVarint(pageId);
    this.page.signed(namespaceId);
    this.page.sized(title, titleBytes);
  }

  /** `parent` and `growth`, in tokens, matter only for a new state. */
  add(revisionId: i64, time: i64, state: i32, parent: i32, growth: i32): void {
    const body = this.body;
    if (this.versions++ === 0) body.signed(time);
    else body.longVarint(time - this.time);
    body.signed(revisionId - this.revisionId);
    this.time = time;
    this.revisionId = revisionId;
    // 0: unknown. Odd: a state seen before, by distance. Even: a new state, by distance to its parent.
    if (state === NO_STATE) body.varint(0);
    else if (state < this.states) body.varint(2 * (this.states - state) - 1);
    else {
      this.states++;
      body.varint(2 * (state - parent));
      body.signed(growth);
    }
  }

  /** Writes the run's record, and starts the page's next run. `until` is when that starts, or Infinity. */
  finish(out: ByteList, part: i32, textBytes: i32, creditBytes: i32, until: f64): void {
    out.length = 0;
    out.raw(this.page.data, this.page.length);
    out.varint(part);
    out.varint(textBytes);
    out.varint(creditBytes);
    out.varint(this.versions);
    out.raw(this.body.data, this.body.length);
    out.longVarint(isFinite(until) ? (until as i64) - this.time + 1 : 0);
    this.versions = this.states = this.body.length = 0;
    this.revisionId = 0;
  }
}
