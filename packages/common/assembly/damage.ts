/** Throws INDEX_DAMAGED in the host. Nothing else in a kernel may: a trap is a fault of ours, or a want of memory. */
declare function damage(): void;

/** What passed its checksum can still be nonsense, so a reader checks all that could send it astray. */
export function check(isSound: bool): void {
  if (isSound) return;
  damage();
  // Knowing that the call never returns, the compiler saves no registers for it.
  unreachable();
}
