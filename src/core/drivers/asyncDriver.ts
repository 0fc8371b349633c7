import { DONE, PENDING, type Call } from '../base/protocol';
import { noop } from '../base/values';
import type { Stage } from '../chain/stage';
import { Stop } from '../chain/stop';
import { closeFor } from '../closing/closeFor';
import { pull } from '../loop/pull';
import { Request } from './request';
import { returnCall, toResult, toReturnResult } from './results';

/** Puts a pulled item back into the chain. */
type PutBack = (stage: Stage, value: unknown, call: Call) => void;

/** Settles one async iterator's `next()` calls in order, even if they overlap. */
export class AsyncDriver<T, TReturn> {
  // The queue of pending calls. Only the first one pulls.
  #firstInLine: Request | undefined = undefined;
  #lastInLine: Request | undefined = undefined;

  constructor(readonly stage: Stage) {}

  next(sent: unknown, throws: boolean, putBack?: PutBack): Promise<IteratorResult<T, TReturn>> {
    const request = new Request(putBack ? (it) => this.#serve(it, putBack) : this.#serve, sent, throws);
    const last = this.#lastInLine;
    this.#lastInLine = request;
    if (last === undefined) {
      this.#firstInLine = request;
      request.resume(request);
    } else {
      if (throws && this.#firstInLine === last) this.stage.source?.throwAhead?.(request);
      last.nextInLine = request;
    }
    return request.promise();
  }

  readonly #serve = (request: Request, putBack?: PutBack): void => {
    if (request.isAnswered) return;
    try {
      const value = pull(this.stage, request, request);
      if (value === PENDING) return;
      if (value === DONE) request.budget?.endRequest();
      putBack?.(this.stage, value, request);
      this.#passTurn(request);
      request.answer(toResult(value, request));
    } catch (thrown) {
      request.fail(thrown, () => this.#passTurn(request));
    }
  };

  #passTurn(request: Request): void {
    // A callback may have called `return()`, which empties the queue.
    if (this.#firstInLine !== request) return;
    const { nextInLine } = request;
    this.#firstInLine = nextInLine;
    request.nextInLine = undefined;
    if (nextInLine === undefined) this.#lastInLine = undefined;
    else nextInLine.wake();
  }

  /** Closes the chain for `return(sent)`. An abort passes its `reason`. */
  async finish(sent: unknown, reason?: unknown): Promise<IteratorResult<T, TReturn>> {
    const { stage } = this;
    const first = this.#firstInLine;
    // A pending read may never settle, so a `return()` during one does not wait for clean-up.
    const stop = new Stop(first ? 'abandon' : 'exit', reason, returnCall(stage, sent));
    this.#firstInLine = this.#lastInLine = undefined;
    for (let request = first; request; request = request.nextInLine)
      request.answer(toResult(DONE, { sent, returned: undefined }));

    const closing = closeFor(stage, [stage], stop, (it) => it.catch(noop));
    // A callback that waited for its own chain to close would be waiting for itself.
    const waits = stop.awaitsCleanup && !stop.awaited.some((work) => work.includesCaller?.());
    if (waits) await closing;
    return toReturnResult({ sent: await sent, returned: waits ? stop.returnCall!.returned : undefined });
  }
}

/** Runs a consumer and resolves to its result. `build` is called in here so that a bad argument rejects. */
export function drainAsync<R>(build: () => Stage): Promise<R> {
  let consumer: Stage | undefined;
  const request = new Request(() => {
    if (request.isAnswered) return;
    try {
      if (pull((consumer ??= build()), request) === PENDING) return;
      request.budget?.endRequest();
      request.answer(consumer.answer);
    } catch (thrown) {
      request.fail(thrown);
    }
    consumer?.state.unlink(consumer);
    // A source may keep this request, and must not retain the consumer through it.
    consumer = build = undefined!;
  });
  request.resume(request);
  return request.promise();
}
