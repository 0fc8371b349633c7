import { abandon, close } from './close';
import { flow, type Flow } from './flow';
import { isRunning, pull, runningError } from './pull';
import { toResult, toReturnResult } from './results';
import type { Stage } from './stage';
import { noop } from './values';

let consumerLoop: Flow = flow;

/** Lets the Node entry swap in generated loops, which the browser build must not contain. */
export function setConsumerLoop(loop: Flow): void {
  consumerLoop = loop;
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
