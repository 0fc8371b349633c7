import { isThenable, type Callback } from '../core/base/values';
import { SHUT, type Stage } from '../core/chain/stage';
import { LargeSet } from './largeSet';

/** Items to search. With an async `isSame`, `has` gives a promise. */
export interface Bag {
  add(value: unknown): void;
  has(value: unknown): unknown;
}

const NEGATIVE_ZERO = Symbol();

/** A set whose sameness is `Object.is`, which differs from a `Set`'s in telling -0 from 0. */
export class SameValueSet extends LargeSet implements Bag {
  override add(value: unknown): boolean {
    return super.add(toKey(value));
  }

  override has(value: unknown): boolean {
    return super.has(toKey(value));
  }
}

function toKey(value: unknown): unknown {
  return Object.is(value, -0) ? NEGATIVE_ZERO : value;
}

/** Searches keyed items by their keys, and holds nothing else of them. */
export function keyBag(): Bag {
  const keys = new SameValueSet();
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
