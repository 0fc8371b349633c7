import { isItem } from './protocol';

/** Finds the smallest of the next items of several sorted sources. Among equals, the earlier source goes first. */
export class Heap {
  /** The numbers of the sources, as a binary heap. */
  readonly #order: number[];

  /** A source that is spent has `DONE` as its head, which goes last. */
  constructor(
    readonly heads: unknown[],
    readonly compare: (a: unknown, b: unknown) => number,
  ) {
    this.#order = heads.map((_, source) => source);
    for (let at = (heads.length >> 1) - 1; at >= 0; at--) this.sink(at);
  }

  /** The number of the source with the smallest head. After changing that head, call `sink(0)`. */
  get smallest(): number {
    return this.#order[0];
  }

  /** Moves a source whose head may have grown down to its place. */
  sink(at: number): void {
    const order = this.#order;
    const source = order[at];
    for (let child = 2 * at + 1; child < order.length; child = 2 * at + 1) {
      if (child + 1 < order.length && this.#precedes(order[child + 1], order[child])) child++;
      if (this.#precedes(source, order[child])) break;
      order[at] = order[child];
      at = child;
    }
    order[at] = source;
  }

  #precedes(a: number, b: number): boolean {
    const { heads, compare } = this;
    return !isItem(heads[b]) || (isItem(heads[a]) && (compare(heads[a], heads[b]) || a - b) < 0);
  }
}
