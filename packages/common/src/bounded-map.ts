/** A map of results that can be worked out again. It empties itself when it is full, which is cheaper than choosing what to drop. */
export class BoundedMap<K, V> extends Map<K, V> {
  constructor(private readonly maxSize: number) {
    super();
  }

  /** Returns the value. */
  keep(key: K, value: V): V {
    if (this.size >= this.maxSize) this.clear();
    this.set(key, value);
    return value;
  }
}
