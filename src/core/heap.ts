/** A binary min-heap. It takes over the given array and orders it in linear time. */
export class Heap<T> {
  constructor(
    readonly entries: T[],
    readonly compare: (a: T, b: T) => number,
  ) {
    for (let at = (entries.length >> 1) - 1; at >= 0; at--) this.sink(at);
  }

  /** Removes the smallest entry. The heap must not be empty. */
  pop(): T {
    const { entries } = this;
    const smallest = entries[0];
    const last = entries.pop()!;
    if (entries.length > 0) {
      entries[0] = last;
      this.sink(0);
    }
    return smallest;
  }

  /** Moves an entry that may have grown down to its place. */
  sink(at: number): void {
    const { entries, compare } = this;
    const entry = entries[at];
    for (let child = 2 * at + 1; child < entries.length; child = 2 * at + 1) {
      if (child + 1 < entries.length && compare(entries[child + 1], entries[child]) < 0) child++;
      if (compare(entry, entries[child]) < 0) break;
      entries[at] = entries[child];
      at = child;
    }
    entries[at] = entry;
  }
}
