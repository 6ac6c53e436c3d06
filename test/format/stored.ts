import { Snapshot } from '../../packages/segment/src/snapshot.js';

/** Lends out the one segment of a fresh index. */
export function withSegment(out, use) {
  const snapshot = Snapshot.open(out, 1 << 20);
  try {
    return use(snapshot.segments[0]);
  } finally {
    snapshot.close();
  }
}

export function timelinesOf(segment) {
  return Array.from({ length: segment.runs.count }, (_, run) => segment.runs.timeline(run));
}

export function escape(text) {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}
