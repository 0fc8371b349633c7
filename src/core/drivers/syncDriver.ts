import { DONE, type Call } from '../base/protocol';
import type { Stage } from '../chain/stage';
import { Stop } from '../chain/stop';
import { close } from '../closing/close';
import { flow, type Flow } from '../loop/flow';
import { isRunning, pull, runningError } from '../loop/pull';
import { NO_WAITER } from '../waiting/waitlist';
import { returnCall, toReturnResult } from './results';

export type Pull = typeof pull;

let consumerLoop: Flow = flow;
let nextPull: Pull = pull;

/** Lets the Node entry swap in generated loops, which the browser build must not contain. */
export function setSyncLoops(forConsumers: Flow, forNext: Pull): void {
  consumerLoop = forConsumers;
  nextPull = forNext;
}

export function next<T, TReturn>(stage: Stage, sent: unknown, throws: boolean): IteratorResult<T, TReturn> {
  const call: Call = { sent, returned: undefined, throws };
  const value = nextPull(stage, NO_WAITER, call);
  const done = typeof value === 'symbol' && value === DONE;
  // With one object literal for both outcomes, the engine can avoid the allocation in a `for…of`.
  return { value: done ? call.returned : value, done } as IteratorResult<T, TReturn>;
}

/** Runs a consumer and returns its result. */
export function drain<R>(consumer: Stage): R {
  try {
    pull(consumer, NO_WAITER, undefined, consumerLoop);
    return consumer.answer as R;
  } finally {
    consumer.state.unlink(consumer);
  }
}

export function finish<T, TReturn>(stage: Stage | undefined, sent: unknown): IteratorResult<T, TReturn> {
  if (!stage) return toReturnResult({ sent, returned: undefined });
  if (isRunning(stage)) throw runningError();
  const call = returnCall(stage, sent);
  void close([stage], new Stop('exit', undefined, call));
  return toReturnResult(call);
}

export function finishAndThrow(stage: Stage, error: unknown): never {
  if (isRunning(stage)) throw runningError();
  void close([stage], new Stop('error', undefined, returnCall(stage, undefined)));
  throw error;
}
