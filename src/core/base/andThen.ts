import { isThenable } from './values';

/** Calls `next` with a callback's result. Returns a promise only if that result is one. */
export function andThen<A, B>(value: A | PromiseLike<A>, next: (value: A) => B): B | PromiseLike<B> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}
