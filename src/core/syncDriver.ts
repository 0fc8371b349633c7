import { close } from './close';
import { isRunning, pull, runningError } from './pull';
import { farewell, toResult, toReturnResult } from './results';
import type { Call } from './source';
import type { Stage } from './stage';
import { Stop } from './stop';
import { NOBODY } from './trunk';

export type Pull = typeof pull;

let syncPull: Pull = pull;

/** Lets the Node entry swap in generated loops, which the browser build must not contain. */
export function setSyncPull(replacement: Pull): void {
  syncPull = replacement;
}

export function next<T, TReturn>(stage: Stage, sent: unknown, throws: boolean): IteratorResult<T, TReturn> {
  const call: Call = { sent, returned: undefined, throws };
  return toResult(syncPull(stage, NOBODY, call), call);
}

/** Runs a consumer and gives its answer. */
export function drain<R>(consumer: Stage): R {
  try {
    syncPull(consumer, NOBODY);
    return consumer.answer as R;
  } finally {
    consumer.trunk.unlink(consumer);
  }
}

export function finish<T, TReturn>(stage: Stage | undefined, sent: unknown): IteratorResult<T, TReturn> {
  if (!stage) return toReturnResult({ sent, returned: undefined });
  if (isRunning(stage)) throw runningError();
  const call = farewell(stage, sent);
  void close([stage], new Stop('exit', undefined, call));
  return toReturnResult(call);
}

export function finishAndThrow(stage: Stage, error: unknown): never {
  if (isRunning(stage)) throw runningError();
  void close([stage], new Stop('error', undefined, farewell(stage, undefined)));
  throw error;
}
