import { close } from './close';
import { holdUntil } from './closing';
import { pull } from './pull';
import { farewell, toResult, toReturnResult } from './results';
import { DONE, PENDING, type Call } from './source';
import { addAwaiters } from './stack';
import type { Stage } from './stage';
import { errorOf, Stop } from './stop';
import { Reader } from './task';
import { noop, soon } from './values';

/** A reader whose caller gets a promise. */
abstract class Question extends Reader {
  isAnswered = false;
  /** An answer that came before the promise was made. */
  private earlyAnswer: unknown = undefined;
  private resolve: ((answer: unknown) => void) | undefined = undefined;

  /** Call this once, after the first run. An answer that was ready then needs no way to be resolved later. */
  promise<R>(): Promise<R> {
    if (this.isAnswered) {
      const answer = this.earlyAnswer as R;
      this.earlyAnswer = undefined;
      return Promise.resolve(answer);
    }
    this.listen();
    return new Promise((resolve) => (this.resolve = resolve as (answer: unknown) => void));
  }

  answer(answer: unknown): void {
    if (this.isAnswered) return;
    this.isAnswered = true;
    if (this.resolve === undefined) this.earlyAnswer = answer;
    else this.resolve(answer);
    // A source may remember its last reader, and must not hold the answer through it.
    this.resolve = undefined;
  }

  protected fail(thrown: unknown, onRejection: () => void): void {
    this.budget?.rest();
    if (!this.isAnswered) this.answer(rejection(errorOf(thrown), this.number, onRejection));
  }
}

async function rejection(error: unknown, callNumber: number, onRejection: () => void): Promise<never> {
  // By then the caller is awaiting this function, so a stack trace taken here names it.
  for (let tick = 0; tick < 3; tick++) await undefined;
  addAwaiters(error, callNumber);
  soon(onRejection);
  throw error;
}

/** Leaves an item that was pulled in the chain. */
type PutBack = (stage: Stage, value: unknown, call: Call) => void;

/** One call of `next()`. */
class Request extends Question implements Call {
  returned: unknown = undefined;
  /** The call that was made after this one, while it was unanswered. */
  follower: Request | undefined = undefined;

  constructor(
    readonly driver: AsyncDriver<unknown, unknown>,
    readonly sent: unknown,
    readonly throws: boolean,
    readonly putBack: PutBack | undefined,
  ) {
    super();
  }

  protected work(): void {
    if (this.isAnswered) return;
    const { driver } = this;
    try {
      const value = pull(driver.stage, this, this);
      if (value === PENDING) return;
      if (value === DONE) this.budget?.rest();
      this.putBack?.(driver.stage, value, this);
      driver.passTurn(this);
      this.answer(toResult(value, this));
    } catch (thrown) {
      this.fail(thrown, () => driver.passTurn(this));
    }
  }
}

/** Answers one async iterator's `next()` calls in order, however they overlap. */
export class AsyncDriver<T, TReturn> {
  // The line of unanswered calls. Only the first pulls.
  private firstInLine: Request | undefined = undefined;
  private lastInLine: Request | undefined = undefined;

  constructor(readonly stage: Stage) {}

  next(sent: unknown, throws: boolean, putBack?: PutBack): Promise<IteratorResult<T, TReturn>> {
    const request = new Request(this, sent, throws, putBack);
    const { firstInLine: first, lastInLine: last } = this;
    this.lastInLine = request;
    if (last === undefined) {
      this.firstInLine = request;
      request.run();
    } else {
      if (throws && first === last) this.stage.source?.throwAhead?.(request);
      last.follower = request;
    }
    return request.promise();
  }

  passTurn(request: Request): void {
    // A callback may have called `return()`, which empties the line.
    if (this.firstInLine !== request) return;
    const { follower } = request;
    this.firstInLine = follower;
    request.follower = undefined;
    if (follower === undefined) this.lastInLine = undefined;
    else follower.wake();
  }

  /** Closes the chain for `return(sent)`. An abort gives its `reason`. */
  async finish(sent: unknown, reason?: unknown): Promise<IteratorResult<T, TReturn>> {
    const { stage, firstInLine: first } = this;
    // A caller who gives up on a read that may never be answered waits for nothing.
    const stop = new Stop(first ? 'abandon' : 'exit', reason, farewell(stage, sent));
    this.firstInLine = this.lastInLine = undefined;
    for (let request = first; request; request = request.follower)
      request.answer(toResult(DONE, { sent, returned: undefined }));

    stop.keeper = stage.trunk;
    stage.trunk.budget?.rest();
    const closing = close([stage], stop);
    holdUntil(stage, stop, closing?.catch(noop));
    // A callback that waited for its own chain to close would be waiting for itself.
    const waits = stop.isPatient && !stop.awaited.some((work) => work.includesCaller?.());
    if (waits) await closing;
    return toReturnResult({ sent: await sent, returned: waits ? stop.farewell!.returned : undefined });
  }
}

/** One call of a consumer. */
class Drain extends Question {
  constructor(private consumer: Stage | undefined) {
    super();
  }

  protected work(): void {
    const { consumer } = this;
    if (consumer === undefined) return;
    try {
      if (pull(consumer, this) === PENDING) return;
      this.budget?.rest();
      this.answer(consumer.answer);
    } catch (thrown) {
      this.fail(thrown, noop);
    }
    this.consumer = undefined;
    consumer.trunk.unlink(consumer);
  }
}

/** Runs a consumer and gives its answer. It is built in here so that a bad argument rejects. */
export function drainAsync<R>(build: () => Stage): Promise<R> {
  try {
    const drain = new Drain(build());
    drain.run();
    return drain.promise();
  } catch (error) {
    return Promise.reject(error);
  }
}
