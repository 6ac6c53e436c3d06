import { allocateFloats, allocateInts, ByteList, Floats, IntList, Ints, List } from '../../common/assembly/lists';

/** Owns all the memory of one query, so that it can be freed at once, even if the query stopped half way. */
@unmanaged
export class Arena {
  private blocks: IntList = new IntList();
  private intLists: List<IntList> = new List<IntList>();
  private byteLists: List<ByteList> = new List<ByteList>();

  own<T>(object: T): T {
    this.blocks.push(changetype<i32>(object));
    return object;
  }

  ints(count: i32): Ints {
    return this.own(allocateInts(count));
  }

  floats(count: i32): Floats {
    return this.own(allocateFloats(count));
  }

  intList(): IntList {
    const list = new IntList();
    this.intLists.add(list);
    return list;
  }

  list<T>(): List<T> {
    return changetype<List<T>>(this.intList());
  }

  byteList(): ByteList {
    const list = this.own(new ByteList());
    this.byteLists.add(list);
    return list;
  }

  free(): void {
    for (let i = 0; i < this.byteLists.length; i++) heap.free(this.byteLists.at(i).data);
    for (let i = 0; i < this.intLists.length; i++) freeList(this.intLists.at(i));
    for (let i = 0; i < this.blocks.length; i++) heap.free(this.blocks.get(i));
    freeList(this.byteLists);
    freeList(this.intLists);
    freeList(this.blocks);
    heap.free(changetype<usize>(this));
  }
}

function freeList(list: IntList): void {
  heap.free(changetype<usize>(list.items));
  heap.free(changetype<usize>(list));
}
