interface Input<T> {
  rest: Iterator<T>;
  next: IteratorResult<T>;
}

/** Closes every input that has not ended, even if closing one of them throws. */
function closeAll<T>(inputs: Input<T>[]): void {
  const input = inputs.pop();
  if (!input) return;
  try {
    if (!input.next.done) input.rest.return?.();
  } finally {
    closeAll(inputs);
  }
}

/** Merges a few sorted sequences; on a tie, the earlier goes first. However the merge ends, it closes them all. */
export function* mergeSorted<T>(sequences: Iterable<T>[], compare: (a: T, b: T) => number): Generator<T> {
  const inputs: Input<T>[] = [];
  try {
    for (const sequence of sequences) {
      const rest = sequence[Symbol.iterator]();
      inputs.push({ rest, next: rest.next() });
    }
    for (;;) {
      let least: Input<T> | undefined;
      for (const input of inputs)
        if (!input.next.done && (!least || compare(input.next.value, least.next.value) < 0)) least = input;
      if (!least) return;
      yield least.next.value;
      least.next = least.rest.next();
    }
  } finally {
    closeAll(inputs);
  }
}
