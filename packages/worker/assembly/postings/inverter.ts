import { BitWriter } from '../../../common/assembly/bits';
import { countedId, extrasAfter, idOfOnlyValue, VectorWriter } from '../../../common/assembly/block-vector';
import { writePositions } from '../../../common/assembly/chunk';
import { IntMap } from '../../../common/assembly/int-map';
import { ByteList, IntList, Ints } from '../../../common/assembly/lists';
import { RunBuilder } from '../run/run-builder';
import { BlockBuilder } from './block-builder';
import { ScoreBounds, writeBound } from './score-bounds';

/** Turns counts into the offset at which each group starts. */
function accumulate(counts: Ints, length: i32): void {
  for (let i = 0, total = 0; i < length; i++) {
    const count = counts[i];
    counts[i] = total;
    total += count;
  }
}

/** Turns a finished run into one posting for each of its terms, and counts the block ids in them. */
@unmanaged
export class Inverter {
  idCounts: IntMap = new IntMap();
  /** Pairs of state and change, and stream positions. Both are grouped by term, and each group ends where these say. */
  private changes: IntList = new IntList();
  private changeEnds: IntList = new IntList();
  private positions: IntList = new IntList();
  private positionEnds: IntList = new IntList();
  private bounds: ScoreBounds;
  private vectors: VectorWriter = new VectorWriter();
  private bits: BitWriter = new BitWriter();

  constructor(
    private run: RunBuilder,
    private block: BlockBuilder,
  ) {
    this.bounds = new ScoreBounds(run.states);
  }

  /** The run's stream must be laid out. */
  invert(runNumber: i32, part: i32, blockWidth: i32): void {
    this.groupPositions();
    if (this.run.states.count === 1) this.invertOnlyText(runNumber, part);
    else this.invertStates(runNumber, part, blockWidth);
  }

  /** With one state, a term's frequency is how many positions it has, and there is no vector to make. */
  private invertOnlyText(runNumber: i32, part: i32): void {
    const terms = this.run.fragments.terms;
    const out = this.block.postings;
    const length = this.run.stream.tokens;
    let lone = 0;
    for (let term = 0, from = 0; term < terms.length; term++) {
      const to = this.positionEnds.items[term];
      const isLone = to - from === 1;
      out.varint(2 * runNumber + (isLone as i32));
      out.varint(part);
      if (isLone) {
        out.varint(length);
        out.varint(this.positions.items[from]);
        lone++;
      } else {
        writeBound(out, to - from, length, to - from);
        out.byte(0);
        this.idCounts.add(idOfOnlyValue(to - from), 1);
        this.writePositions(out, from, to);
      }
      this.block.endPosting(terms.items[term]);
      from = to;
    }
    if (lone > 0) this.idCounts.add(idOfOnlyValue(1), lone);
  }

  private invertStates(runNumber: i32, part: i32, blockWidth: i32): void {
    const terms = this.run.fragments.terms;
    const out = this.block.postings;
    this.groupChanges();
    this.bounds.startRun();
    this.vectors.shape(blockWidth, this.run.states.count);
    for (let term = 0, changesFrom = 0, positionsFrom = 0; term < terms.length; term++) {
      const changesTo = this.changeEnds.items[term];
      const positionsTo = this.positionEnds.items[term];
      assert(changesTo > changesFrom && positionsTo > positionsFrom);
      out.varint(2 * runNumber);
      out.varint(part);
      this.bounds.write(out, this.changes.items, changesFrom, changesTo);
      this.writeVector(out, changesFrom, changesTo);
      this.writePositions(out, positionsFrom, positionsTo);
      this.block.endPosting(terms.items[term]);
      changesFrom = changesTo;
      positionsFrom = positionsTo;
    }
  }

  private groupChanges(): void {
    const terms = this.run.fragments.terms.length;
    const triples = this.run.states.changes.triples.items;
    const count = this.run.states.changes.count;
    const ends = this.changeEnds.ensure(terms).fill(0, terms);
    for (let i = 0; i < 3 * count; i += 3) ends[triples[i]] += 2;
    accumulate(ends, terms);
    const pairs = this.changes.ensure(2 * count);
    for (let i = 0; i < 3 * count; i += 3) {
      const at = ends[triples[i]];
      pairs[at] = triples[i + 1];
      pairs[at + 1] = triples[i + 2];
      ends[triples[i]] = at + 2;
    }
  }

  private groupPositions(): void {
    const fragments = this.run.fragments;
    const order = this.run.stream.order;
    const terms = fragments.terms.length;
    const tokens = fragments.tokens.items;
    const starts = fragments.tokenStarts.items;
    const ends = this.positionEnds.ensure(terms).fill(0, terms);
    for (let rank = 0; rank < order.length; rank++) {
      const fragment = order.items[rank];
      for (let i = starts[fragment], end = starts[fragment + 1]; i < end; i++) ends[tokens[i]] += 1;
    }
    accumulate(ends, terms);
    const positions = this.positions.ensure(this.run.stream.tokens);
    for (let rank = 0, position = 0; rank < order.length; rank++) {
      const fragment = order.items[rank];
      for (let i = starts[fragment], end = starts[fragment + 1]; i < end; i++, position++) {
        const at = ends[tokens[i]];
        positions[at] = position;
        ends[tokens[i]] = at + 1;
      }
    }
  }

  private writeVector(out: ByteList, from: i32, to: i32): void {
    this.vectors.split(this.changes.items, from, to);
    const ids = this.vectors.ids.items;
    const length = this.vectors.ids.length;
    out.varint(length);
    for (let i = 0; i < length; i++) {
      const id = ids[i];
      out.varint(id);
      this.idCounts.add(countedId(id), 1);
      for (let extras = extrasAfter(id); extras > 0; extras--) {
        i++;
        out.varint(ids[i]);
      }
    }
  }

  private writePositions(out: ByteList, from: i32, to: i32): void {
    const bits = this.bits;
    bits.clear();
    writePositions(bits, this.positions.items, from, to, this.run.stream.tokens);
    out.varint(bits.bitLength);
    const packed = bits.pad();
    out.raw(packed.data, packed.length);
  }
}
