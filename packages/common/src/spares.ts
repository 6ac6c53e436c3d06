/** Large buffers that a thread keeps from task to task. Touching fresh memory can cost more than the work done in it. */
export class Spares<T> {
  private readonly idle: T[] = [];

  constructor(private readonly make: () => T) {}

  take(): T {
    return this.idle.pop() ?? this.make();
  }

  /** Giving one back is optional: the garbage collector frees the rest. */
  giveBack(spare: T): void {
    this.idle.push(spare);
  }
}
