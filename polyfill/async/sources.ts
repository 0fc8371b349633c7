import { inheritsFrom, shapeAsBuiltIn } from '../shared/intrinsics';
import {
  call,
  callNext,
  callReturn,
  closeAndThrow,
  getIteratorDirect,
  getMethod,
  requireObject,
  requireResult,
  type Source,
} from '../shared/protocol';
import { ASYNC_ITERATOR, AsyncIteratorPrototype, makeMethodsOrdinary } from './intrinsics';

/** Gives the helpers to an async iterator that does not inherit them. Results pass through unchecked. */
class AsyncIteratorWrapper {
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  async next(): Promise<unknown> {
    return callNext(this.#source);
  }

  async return(): Promise<unknown> {
    return callReturn(this.#source.iterator);
  }
}

shapeAsBuiltIn(AsyncIteratorWrapper.prototype, AsyncIteratorPrototype);
makeMethodsOrdinary(AsyncIteratorWrapper.prototype);

/** Reads a sync source as `for await` does: each value is awaited, and one that rejects closes the source. */
function asyncFromSync(source: Source): Source {
  return getIteratorDirect({
    async next(): Promise<object> {
      const { done, value } = requireResult(callNext(source));
      try {
        return { value: await value, done: Boolean(done) };
      } catch (error) {
        if (done) throw error;
        closeAndThrow(source.iterator, error);
      }
    },
    async return(): Promise<object> {
      const { done, value } = requireResult(callReturn(source.iterator));
      return { value: await value, done: Boolean(done) };
    },
  });
}

/** Opens an async iterable, else a sync iterable, else a bare iterator, which is taken to be async. */
export function getAsyncIteratorFlattenable(value: unknown, what: string): Source {
  const asyncMethod = getMethod(requireObject(value, what), ASYNC_ITERATOR);
  if (asyncMethod) return getIteratorDirect(call(asyncMethod, value));
  const syncMethod = getMethod(value, Symbol.iterator);
  return syncMethod ? asyncFromSync(getIteratorDirect(call(syncMethod, value))) : getIteratorDirect(value);
}

export const asyncWrapping = {
  from(value: unknown): object {
    const iterable: unknown = typeof value === 'string' ? Object(value) : value;
    const source = getAsyncIteratorFlattenable(iterable, 'AsyncIterator.from: a source that is no string');
    return inheritsFrom(AsyncIteratorPrototype, source.iterator) ? source.iterator : new AsyncIteratorWrapper(source);
  },
};

export const conversion = {
  toAsync(this: object): object {
    return new AsyncIteratorWrapper(asyncFromSync(getIteratorDirect(this)));
  },
};
