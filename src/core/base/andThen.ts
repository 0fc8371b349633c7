import { isThenable } from './values';

/** Goes on with what a callback gave, and makes no promise unless that is one. */
export function andThen<A, B>(value: A | PromiseLike<A>, next: (value: A) => B): B | PromiseLike<B> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}
