import { isThenable, type Callback } from '../core/base/values';
import { SHUT, type Stage } from '../core/chain/stage';
import { KeyTable } from './keyTable';
import { LargeSet } from './largeSet';

/** Items to search. With an async `isSame`, `has` returns a promise. */
export interface Bag {
  add(value: unknown): void;
  has(value: unknown): unknown;
}

const NEGATIVE_ZERO = Symbol();

/** A set of keys by content. For other keys its sameness is `Object.is`, which unlike a `Set` tells -0 from 0. */
export class KeySet implements Bag {
  readonly #ids = new LargeSet();
  readonly #table: KeyTable;

  constructor(isOfItems = true) {
    this.#table = new KeyTable(isOfItems);
  }

  add(key: unknown): void {
    this.#ids.add(Object.is(key, -0) ? NEGATIVE_ZERO : this.#table.idOf(key));
  }

  has(key: unknown): boolean {
    return this.#ids.has(Object.is(key, -0) ? NEGATIVE_ZERO : this.#table.find(key));
  }
}

/** Searches keyed items by their keys, and holds nothing else of them. */
export function keyBag(): Bag {
  const keys = new KeySet(false);
  return { add: (item: { key: unknown }) => keys.add(item.key), has: (item: { key: unknown }) => keys.has(item.key) };
}

/** Searches one by one with `isSame(sought, held)`, and gives up once `stage` is closed. */
export function listBag(isSame: Callback, stage: () => Stage): Bag {
  const items: unknown[] = [];

  function has(value: unknown, from = 0): unknown {
    const searcher = stage();
    for (let at = from; at < items.length && searcher.intake !== SHUT; at++) {
      const same = isSame(value, items[at]);
      if (searcher.isAsync && isThenable(same))
        return Promise.resolve(same).then((found) => found || has(value, at + 1));
      if (same) return true;
    }
    return false;
  }
  return { add: (value) => items.push(value), has };
}
