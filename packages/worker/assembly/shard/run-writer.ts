import { ByteList } from '../../../common/assembly/lists';
import { SectionBuffer } from '../../../common/assembly/section-buffer';
import { NO_STATE } from '../../../common/src/format/constants';
import { RunBuilder } from '../run/run-builder';
import { States } from '../run/states';
import { NameWriter } from './name-writer';
import { Page } from './page';
import { StoreBuffer } from './store-buffer';

/**
 * Writes what the index keeps of runs and versions, apart from their postings. Rows are plain `signed` values in the
 * order of their columns, with a size for each offset; the reduce task packs them.
 */
@unmanaged
export class RunWriter {
  runRows: SectionBuffer = new SectionBuffer();
  versionRows: SectionBuffer = new SectionBuffer();
  names: NameWriter = new NameWriter();
  weaves: SectionBuffer = new SectionBuffer();
  texts: StoreBuffer = new StoreBuffer();
  credits: StoreBuffer = new StoreBuffer();
  private fragmentSizes: ByteList = new ByteList();

  writeVersion(time: i64, revisionId: i64, states: States, state: i32): void {
    const row = this.versionRows.bytes;
    row.signed(time);
    row.signed(revisionId);
    row.signed(state);
    row.signed(state === NO_STATE ? NO_STATE : states.parents[state]);
    row.signed(state === NO_STATE ? 0 : states.lengths[state]);
    this.versionRows.flushIfFull();
  }

  /** The run's stream must be laid out. */
  writeRun(run: RunBuilder, page: Page): void {
    const row = this.runRows.bytes;
    row.signed(run.versions);
    row.signed(this.writeWeave(run));
    row.signed(this.writeText(run));
    row.signed(run.credits.length);
    row.signed(page.runs === 0 ? this.names.write(page.name) : 0);
    row.signed(run.stream.tokens);
    row.signed(run.states.count);
    row.signed(page.runs);
    row.signed(page.namespaceId as i64);
    row.signed(page.id as i64);
    row.signed(run.fragments.isJson as i64);
    this.runRows.flushIfFull();
    this.credits.append(run.credits.data, run.credits.length);
  }

  endPage(): void {
    this.texts.endPage();
    this.credits.endPage();
  }

  finish(): void {
    this.runRows.finish();
    this.versionRows.finish();
    this.names.finish();
    this.weaves.finish();
    this.texts.flush();
    this.credits.flush();
  }

  /** Returns its size. */
  private writeWeave(run: RunBuilder): i32 {
    if (run.states.count <= 1) return 0;
    const weave = run.stream.writeWeave();
    this.weaves.write(weave);
    return weave.length;
  }

  /** A run's text is the byte length of each joined fragment but the last, as varints, and then their bytes. Returns its size. */
  private writeText(run: RunBuilder): i32 {
    const fragments = run.fragments.texts;
    const order = run.stream.order;
    const sizes = this.fragmentSizes;
    run.stream.writeSizes(sizes);
    this.texts.append(sizes.data, sizes.length);
    let size = sizes.length;
    for (let rank = 0; rank < order.length; rank++) {
      const fragment = order.items[rank];
      this.texts.append(fragments.addressOf(fragment), fragments.sizeOf(fragment));
      size += fragments.sizeOf(fragment);
    }
    return size;
  }
}
