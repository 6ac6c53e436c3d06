/** Throws INDEX_DAMAGED in the host. Any other trap in a kernel means a bug or a lack of memory, not damage. */
declare function damage(): void;

/** Data with a right checksum can still be invalid, so readers check each value that they use as a size or an index. */
export function check(isSound: bool): void {
  if (isSound) return;
  damage();
  // This tells the compiler that the call never returns, so it saves no registers for it.
  unreachable();
}
