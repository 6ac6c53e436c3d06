import { ByteList, IntList, Ints } from '../../../common/assembly/lists';
import { WeaveWriter } from '../../../common/assembly/weave';
import { Fragments } from './fragments';
import { HEAD } from './slots';
import { States } from './states';

const UNRANKED = -1;
const INSIDE = -1;
const EDGE = 0;

/**
 * Lays out the fragments of a finished run in the order in which the weave first names them, and joins those that
 * always occur together. The index knows only the joined fragments.
 */
@unmanaged
export class Stream {
  /** The fragments by rank, and how many tokens they have in all. */
  order: IntList = new IntList();
  tokens: i32 = 0;
  private rankOf: IntList = new IntList();
  /** Joined fragment i is `order[joinStarts[i], joinStarts[i + 1])`. */
  private joinStarts: IntList = new IntList();
  /** By rank: the joined fragment that starts there, or INSIDE. */
  private joinedAt: IntList = new IntList();
  private lifeStates: IntList = new IntList();
  private weave: WeaveWriter = new WeaveWriter();

  constructor(
    private fragments: Fragments,
    private states: States,
  ) {}

  layOut(): void {
    this.order.length = this.joinStarts.length = 0;
    if (this.states.count === 1) this.layOutOnlyText();
    else this.layOutDistinct();
  }

  /** With one state, the stream is simply its text, repeats and all, as one fragment. A reader then needs no weave. */
  private layOutOnlyText(): void {
    const slots = this.states.slots;
    for (let slot = slots.after(HEAD); slot !== HEAD; slot = slots.after(slot))
      this.order.push(slots.fragmentOf.items[slot]);
    this.joinStarts.push(0);
    this.joinStarts.push(this.order.length);
    this.tokens = this.states.lengths[0];
  }

  private layOutDistinct(): void {
    this.tokens = this.fragments.tokens.length;
    const count = this.fragments.texts.size;
    const joinedAt = this.joinedAt.ensure(count + 1).fill(INSIDE, count + 1);
    this.rankAndMarkEdges(joinedAt);
    assert(this.order.length === count);
    joinedAt[count] = EDGE;
    for (let rank = 0; rank <= count; rank++) {
      if (joinedAt[rank] === INSIDE) continue;
      joinedAt[rank] = this.joinStarts.length;
      this.joinStarts.push(rank);
    }
  }

  writeWeave(): ByteList {
    const slots = this.states.slots;
    const weave = this.weave;
    let joinedSlots = 0;
    for (let slot = HEAD + 1; slot < slots.count; slot++) joinedSlots += (this.joinedIn(slot) !== INSIDE) as i32;

    weave.start(joinedSlots, this.states.count);
    for (let slot = slots.after(HEAD), lastLife = -1, named = 0; slot !== HEAD; slot = slots.after(slot)) {
      const joined = this.joinedIn(slot);
      if (joined === INSIDE) continue;
      weave.fragment(joined, joined === named ? this.measure(named++, this.fragments.tokenStarts.items) : 0);
      if (slots.lifeOf.items[slot] === lastLife) {
        weave.sameLife();
        continue;
      }
      lastLife = slots.lifeOf.items[slot];
      slots.lives.listStates(lastLife, this.lifeStates);
      weave.life(this.lifeStates.items, this.lifeStates.length);
    }
    return weave.out.pad();
  }

  /** Fills `out` with the byte length of each joined fragment but the last, as varints. */
  writeSizes(out: ByteList): void {
    out.length = 0;
    for (let joined = 0; joined + 2 < this.joinStarts.length; joined++)
      out.varint(this.measure(joined, this.fragments.texts.starts.items));
  }

  /** Two neighbours in the stream have an edge between them if any slot has one without the other, or with another life. */
  private rankAndMarkEdges(edges: Ints): void {
    const slots = this.states.slots;
    const count = this.fragments.texts.size;
    const ranks = this.rankOf.ensure(count).fill(UNRANKED, count);
    let lastRank = -1;
    for (let slot = slots.after(HEAD), lastLife = -1; slot !== HEAD; slot = slots.after(slot)) {
      const fragment = slots.fragmentOf.items[slot];
      if (ranks[fragment] === UNRANKED) {
        ranks[fragment] = this.order.length;
        this.order.push(fragment);
      }
      const rank = ranks[fragment];
      const life = slots.lifeOf.items[slot];
      if (rank !== lastRank + 1 || life !== lastLife) {
        edges[rank] = EDGE;
        edges[lastRank + 1] = EDGE;
      }
      lastRank = rank;
      lastLife = life;
    }
    edges[lastRank + 1] = EDGE;
  }

  /** The joined fragment that starts with this slot's, or INSIDE. */
  @inline
  private joinedIn(slot: i32): i32 {
    return this.joinedAt.items[this.rankOf.items[this.states.slots.fragmentOf.items[slot]]];
  }

  /** The size of a joined fragment, in the unit of `starts`. */
  private measure(joined: i32, starts: Ints): i32 {
    let size = 0;
    for (let rank = this.joinStarts.items[joined]; rank < this.joinStarts.items[joined + 1]; rank++) {
      const fragment = this.order.items[rank];
      size += starts[fragment + 1] - starts[fragment];
    }
    return size;
  }
}
