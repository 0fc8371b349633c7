import { abandon, close } from './close';
import { holdUntil, pull } from './pull';
import { Queue } from './queue';
import { DONE, PENDING, type Call } from './source';
import type { Stage } from './stage';
import { toResult, toReturnResult } from './results';
import { noop } from './values';

interface Request<T, TReturn> extends Call {
  /** Leaves the item in the chain. */
  putBack: ((stage: Stage, value: unknown, call: Call) => void) | undefined;
  resolve(result: IteratorResult<T, TReturn>): void;
  reject(error: unknown): void;
}

/** Answers one async iterator's `next()` calls in order, however they overlap. */
export class AsyncDriver<T, TReturn> {
  readonly #requests = new Queue<Request<T, TReturn>>();

  constructor(readonly stage: Stage) {}

  next(sent: unknown, throws: boolean, putBack?: Request<T, TReturn>['putBack']): Promise<IteratorResult<T, TReturn>> {
    return new Promise((resolve, reject) => {
      const request = { sent, returned: undefined, throws, putBack, resolve, reject };
      if (throws && this.#requests.size === 1) this.stage.source?.throwAhead?.(request);
      this.#requests.push(request);
      if (this.#requests.size === 1) this.#serve();
    });
  }

  async finish(sent: unknown): Promise<IteratorResult<T, TReturn>> {
    const { stage } = this;
    const requests = this.#requests;
    const call = { sent, returned: undefined };
    if (requests.size > 0) {
      // The caller has given up on a read that may never be answered, so nothing is waited for.
      while (requests.size > 0) requests.shift().resolve(toResult(DONE, { sent, returned: undefined }));
      abandon([stage], { ...call });
    } else {
      const closing = close([stage], call);
      holdUntil(stage, closing?.catch(noop));
      await closing;
    }
    call.sent = await sent;
    return toReturnResult(call);
  }

  readonly #serve = (): void => {
    const requests = this.#requests;
    for (let request; (request = requests.peek());) {
      try {
        const value = pull(this.stage, this.#serve, request);
        if (value === PENDING) return;
        request.putBack?.(this.stage, value, request);
        request.resolve(toResult(value, request));
      } catch (error) {
        request.reject(error);
      }
      // A callback may have called `return()`, which empties the queue.
      if (requests.peek() === request) requests.shift();
    }
  };
}

/** Runs a consumer and gives its answer. It is built in here so that a bad argument rejects. */
export function drainAsync<R>(build: () => Stage): Promise<R> {
  return new Promise((resolve, reject) => {
    const consumer = build();
    const poll = (): void => {
      try {
        if (pull(consumer, poll) === PENDING) return;
        resolve(consumer.state as R);
      } catch (error) {
        reject(error);
      }
      consumer.trunk.unlink(consumer);
    };
    poll();
  });
}
