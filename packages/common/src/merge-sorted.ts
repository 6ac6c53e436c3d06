/** The items of a few sorted sequences as one. On a tie, the earlier sequence goes first. */
export function* mergeSorted<T>(sequences: Iterable<T>[], compare: (a: T, b: T) => number): Generator<T> {
  const heads = sequences.map((sequence) => {
    const rest = sequence[Symbol.iterator]();
    return { rest, next: rest.next() };
  });
  for (;;) {
    let least: (typeof heads)[number] | undefined;
    for (const head of heads)
      if (!head.next.done && (!least || compare(head.next.value, least.next.value) < 0)) least = head;
    if (!least) return;
    yield least.next.value;
    least.next = least.rest.next();
  }
}
