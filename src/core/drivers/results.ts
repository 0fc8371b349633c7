import { DONE, type Call } from '../base/protocol';
import { isObject } from '../base/values';
import { bareSources, type Stage } from '../chain/stage';
import type { ReturnCall } from '../chain/stop';

export function toResult<T, TReturn>(value: unknown, call: Call): IteratorResult<T, TReturn> {
  return value === DONE ? { value: call.returned as TReturn, done: true } : { value: value as T, done: false };
}

/** A call of `return(sent)` on the chain that ends in `stage`. */
export function returnCall(stage: Stage, sent: unknown): ReturnCall {
  return { sent, returned: undefined, sources: bareSources(stage) };
}

/** The result of `return()`. If a bare wrapper's source returned one, in `call.returned`, that is used. */
export function toReturnResult<T, TReturn>({ sent, returned }: Call): IteratorResult<T, TReturn> {
  return (
    isObject(returned) && 'done' in returned ? (returned as object) : { value: sent, done: true }
  ) as IteratorResult<T, TReturn>;
}
