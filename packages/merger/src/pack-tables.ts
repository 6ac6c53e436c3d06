import {
  CREDIT_STORE,
  fillList,
  perKernel,
  readPart,
  RUN_TABLE,
  TEXT_STORE,
  VERSION_TABLE,
  type ReduceTask,
  type SectionSink,
} from '@vedic/common';
import { PackedTableWriterView } from './kernel.generated.js';
import { kernels, type MergerKernel } from './kernel.js';

const writerOf = perKernel((kernel: MergerKernel) => new PackedTableWriterView(kernel, kernel.call.newTableWriter()));

/** Joins the shards' plain rows into packed tables. No shard can pack its own, since groups run through the whole segment. */
export function packTables({ folder, shards }: ReduceTask, sections: SectionSink): void {
  const kernel = kernels.take();
  const writer = writerOf(kernel);
  for (const { data, groups, columns, offsets } of [RUN_TABLE, VERSION_TABLE, TEXT_STORE.blocks, CREDIT_STORE.blocks]) {
    kernel.host.writeSection = (section, bytes) =>
      sections.write(section === writer.data ? data : groups, kernel.list(bytes));
    kernel.call.startTable(writer.pointer, columns, offsets);
    for (const { file, rows } of shards) {
      for (const frame of readPart(folder, file, rows, data)) {
        fillList(kernel, writer.plainRows, frame);
        kernel.call.addPlainRows(writer.pointer);
      }
    }
    kernel.call.finishTable(writer.pointer);
  }
  kernels.giveBack(kernel);
}
