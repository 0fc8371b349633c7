// What a read can answer besides an item, and what it can be told.

/** There are no more items. */
export const DONE: unique symbol = Symbol();
/** The item has not arrived yet: ask again once woken. Only async chains ever see this. */
export const PENDING: unique symbol = Symbol();
/** No item came of this step: carry on. It also marks a slot that holds no item yet. */
export const SKIP: unique symbol = Symbol();

/** How a source that holds items will end once it has given them: this gives `DONE`, or throws. */
export type Ending = () => unknown;

export const finished: Ending = () => DONE;

/** Tells an item from the three signals, which no user can get hold of. */
export function isItem(value: unknown): boolean {
  return typeof value !== 'symbol' || (value !== DONE && value !== PENDING && value !== SKIP);
}

/** What a caller of `next`, `throw` or `return` says to a generator, and what the generator says back. */
export interface Call {
  sent: unknown;
  returned: unknown;
  /** Set when `sent` is an error to throw into the generator. */
  throws?: boolean;
}
