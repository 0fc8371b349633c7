import { DONE, type Call } from './source';
import { isObject } from './values';

export function toResult<T, TReturn>(value: unknown, call: Call): IteratorResult<T, TReturn> {
  return value === DONE ? { value: call.returned as TReturn, done: true } : { value: value as T, done: false };
}

/** What `return()` answers: a bare wrapper's source has its say in `call.returned`. */
export function toReturnResult<T, TReturn>({ sent, returned }: Call): IteratorResult<T, TReturn> {
  return (
    isObject(returned) && 'done' in returned ? (returned as object) : { value: sent, done: true }
  ) as IteratorResult<T, TReturn>;
}
