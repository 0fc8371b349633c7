import { abandon, close } from './close';
import { flow, type Flow } from './flow';
import { isRunning, pull, runningError } from './pull';
import { DONE, type Call } from './source';
import type { Stage } from './stage';
import { isObject, noop } from './values';

let consumerLoop: Flow = flow;

/** Lets the Node entry swap in generated loops, which the browser build must not contain. */
export function setConsumerLoop(loop: Flow): void {
  consumerLoop = loop;
}

export function toResult<T, TReturn>(value: unknown, call: Call): IteratorResult<T, TReturn> {
  return value === DONE ? { value: call.returned as TReturn, done: true } : { value: value as T, done: false };
}

/** What `return()` answers: a bare wrapper's source has its say in `call.returned`. */
export function toReturnResult<T, TReturn>({ sent, returned }: Call): IteratorResult<T, TReturn> {
  return (
    isObject(returned) && 'done' in returned ? (returned as object) : { value: sent, done: true }
  ) as IteratorResult<T, TReturn>;
}

export function next<T, TReturn>(stage: Stage, sent: unknown, throws: boolean): IteratorResult<T, TReturn> {
  const call = { sent, returned: undefined, throws };
  return toResult(pull(stage, noop, call), call);
}

/** Runs a consumer and gives its answer. */
export function drain<R>(consumer: Stage): R {
  try {
    pull(consumer, noop, undefined, consumerLoop);
    return consumer.state as R;
  } finally {
    consumer.trunk.unlink(consumer);
  }
}

export function finish<T, TReturn>(stage: Stage | undefined, sent: unknown): IteratorResult<T, TReturn> {
  const call = { sent, returned: undefined };
  if (stage) {
    if (isRunning(stage)) throw runningError();
    void close([stage], call);
  }
  return toReturnResult(call);
}

export function finishAndThrow(stage: Stage, error: unknown): never {
  if (isRunning(stage)) throw runningError();
  abandon([stage], { sent: undefined, returned: undefined });
  throw error;
}
