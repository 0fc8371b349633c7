import { requireCallback, toLimit } from '../shared/arguments';
import { type Callback, getIteratorDirect, requireObject, type Source } from '../shared/protocol';
import { AsyncIteratorHelper, type Items } from './helper';
import { closeAsync, closeQuietly, itemsOf, stepAsync } from './protocol';
import { getAsyncIteratorFlattenable } from './sources';

/** Checks the argument, then makes a helper that runs `generate`. A bad argument throws now and closes meanwhile. */
function adapt<T>(
  iterator: object,
  method: string,
  argument: unknown,
  check: (argument: unknown, method: string) => T,
  generate: (source: Source, checked: T) => Items,
): object {
  requireObject(iterator, `${method}: this`);
  let checked: T;
  try {
    checked = check(argument, method);
  } catch (error) {
    void closeQuietly(iterator);
    throw error;
  }
  return new AsyncIteratorHelper(iterator, generate(getIteratorDirect(iterator), checked));
}

async function* mapItems(source: Source, mapper: Callback): Items {
  let index = 0;
  for await (const value of itemsOf(source)) yield mapper(value, index++);
}

async function* filterItems(source: Source, predicate: Callback): Items {
  let index = 0;
  for await (const value of itemsOf(source)) {
    if (await predicate(value, index++)) yield value;
  }
}

async function* takeItems(source: Source, remaining: number): Items {
  if (remaining === 0) return closeAsync(source.iterator);
  for await (const value of itemsOf(source)) {
    yield value;
    if (--remaining === 0) return;
  }
}

async function* dropItems(source: Source, remaining: number): Items {
  for (; remaining > 0; remaining--) {
    if (!(await stepAsync(source))) return;
  }
  for await (const value of itemsOf(source)) yield value;
}

async function* flatMapItems(source: Source, mapper: Callback): Items {
  let index = 0;
  for await (const value of itemsOf(source)) {
    const inner = getAsyncIteratorFlattenable(await mapper(value, index++), "flatMap: the callback's result");
    for await (const item of itemsOf(inner)) yield item;
  }
}

/** The lazy methods of `AsyncIterator.prototype`. */
export const asyncAdapters = {
  map(this: object, mapper: unknown): object {
    return adapt(this, 'map', mapper, requireCallback, mapItems);
  },

  filter(this: object, predicate: unknown): object {
    return adapt(this, 'filter', predicate, requireCallback, filterItems);
  },

  take(this: object, limit: unknown): object {
    return adapt(this, 'take', limit, toLimit, takeItems);
  },

  drop(this: object, limit: unknown): object {
    return adapt(this, 'drop', limit, toLimit, dropItems);
  },

  flatMap(this: object, mapper: unknown): object {
    return adapt(this, 'flatMap', mapper, requireCallback, flatMapItems);
  },
};
