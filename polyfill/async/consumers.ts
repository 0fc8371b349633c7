import { requireCallback } from '../shared/arguments';
import { named } from '../shared/intrinsics';
import { type Callback, callReturn, DONE, getIteratorDirect, requireObject } from '../shared/protocol';
import { makeMethodsOrdinary } from './intrinsics';
import { closeQuietly, itemsOf } from './protocol';

/** The items for a method that takes a callback. If that is bad, reading them closes the source and rejects. */
function itemsFor(iterator: object, method: string, callback: unknown): AsyncIterable<unknown> {
  requireObject(iterator, `${method}: this`);
  if (typeof callback === 'function') return itemsOf(getIteratorDirect(iterator));
  const next = (): Promise<unknown> => closeQuietly(iterator).then(() => requireCallback(callback, method));
  return itemsOf({ iterator, next });
}

/** The eager methods of `AsyncIterator.prototype`. */
export const asyncConsumers = makeMethodsOrdinary({
  async reduce(this: object, reducer: Callback, ...initial: unknown[]): Promise<unknown> {
    let accumulator = initial.length > 0 ? initial[0] : DONE;
    let index = 0;
    for await (const value of itemsFor(this, 'reduce', reducer)) {
      accumulator = accumulator === DONE ? value : await reducer(accumulator, value, index);
      index++;
    }
    if (accumulator === DONE) throw new TypeError('reduce: an empty iterator needs an initial value');
    return accumulator;
  },

  async toArray(this: object): Promise<unknown[]> {
    const items: unknown[] = [];
    for await (const value of itemsOf(getIteratorDirect(this))) items.push(value);
    return items;
  },

  async forEach(this: object, visit: Callback): Promise<void> {
    let index = 0;
    for await (const value of itemsFor(this, 'forEach', visit)) await visit(value, index++);
  },

  async some(this: object, predicate: Callback): Promise<boolean> {
    let index = 0;
    for await (const value of itemsFor(this, 'some', predicate)) {
      if (await predicate(value, index++)) return true;
    }
    return false;
  },

  async every(this: object, predicate: Callback): Promise<boolean> {
    let index = 0;
    for await (const value of itemsFor(this, 'every', predicate)) {
      if (!(await predicate(value, index++))) return false;
    }
    return true;
  },

  async find(this: object, predicate: Callback): Promise<unknown> {
    let index = 0;
    for await (const value of itemsFor(this, 'find', predicate)) {
      if (await predicate(value, index++)) return value;
    }
    return undefined;
  },
});

const { asyncDispose } = {
  async asyncDispose(this: object): Promise<void> {
    await callReturn(this);
  },
};

/** Empty on engines that have no `Symbol.asyncDispose`. */
export const asyncDisposal = Symbol.asyncDispose
  ? makeMethodsOrdinary({ [Symbol.asyncDispose]: named('[Symbol.asyncDispose]', asyncDispose) })
  : {};
