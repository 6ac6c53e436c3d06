import {
  noSections,
  OFFSET_BYTES,
  OutputWriter,
  readPart,
  SECTIONS,
  SegmentWriter,
  TABLES,
  type Output,
  type PackTask,
  type SectionSizes,
  type TableLayout,
  type TaskContext,
} from '@vedic/common';

/** Moves the offsets in whole rows past what earlier parts hold. */
function rebase(rows: Buffer, { rowBytes, targets }: TableLayout, before: SectionSizes): void {
  targets.forEach((target, column) => {
    const base = before[target];
    for (let at = column * OFFSET_BYTES; at < rows.length; at += rowBytes) {
      rows.writeUIntLE(rows.readUIntLE(at, OFFSET_BYTES) + base, at, OFFSET_BYTES);
    }
  });
}

/** Joins the tasks' parts, section by section, into the segment file. */
export function pack(task: PackTask, context: TaskContext): { output: Output } {
  const file = new OutputWriter(task.folder);
  const scratch = Buffer.allocUnsafe(1 << 20);
  const room = (size: number): Buffer =>
    size <= scratch.length ? scratch.subarray(0, size) : Buffer.allocUnsafe(size);
  try {
    const segment = new SegmentWriter(task.segmentId, (bytes) => file.write(bytes));
    for (const section of SECTIONS) {
      const table = TABLES[section];
      const before = noSections();
      for (const { output, part } of task.parts) {
        for (const frame of readPart(task.folder, output.file, part, section, room)) {
          if (table) rebase(frame, table, before);
          segment.write(frame);
          context.progress(file.bytes, null);
        }
        for (const other of SECTIONS) before[other] += part.sizes[other];
      }
    }
    segment.finish();
    return { output: file.commit(task.id) };
  } finally {
    file.discard();
  }
}
