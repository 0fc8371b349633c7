import { isItem } from '../core/base/protocol';
import type { Compare } from './order';

/**
 * Finds the smallest of the next items of several sorted sources. Among equals, the earlier source goes first.
 * Replacing the smallest takes one comparison for each level of the tree, where a heap takes two.
 */
export class Tournament {
  /** The number of the source that won each match. Match n is between the winners of 2n and 2n + 1. */
  readonly #winners: number[];

  /** A source that is spent has `DONE` as its head, which goes last. */
  constructor(
    readonly heads: unknown[],
    readonly order: { compare: Compare },
  ) {
    const sources = heads.map((_, source) => source);
    this.#winners = sources.concat(sources);
    for (let match = heads.length - 1; match > 0; match--) this.#play(match);
  }

  /** The number of the source with the smallest head. */
  get smallest(): number {
    return this.#winners[1];
  }

  replaceSmallest(head: unknown): void {
    const source = this.smallest;
    this.heads[source] = head;
    for (let match = (this.heads.length + source) >> 1; match > 0; match >>= 1) this.#play(match);
  }

  #play(match: number): void {
    const { heads, order } = this;
    const winners = this.#winners;
    const earlier = Math.min(winners[2 * match], winners[2 * match + 1]);
    const later = Math.max(winners[2 * match], winners[2 * match + 1]);
    const isUpset =
      isItem(heads[later]) && (!isItem(heads[earlier]) || order.compare(heads[later], heads[earlier]) < 0);
    winners[match] = isUpset ? later : earlier;
  }
}
