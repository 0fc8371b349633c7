import { PENDING, SKIP } from '../core/base/protocol';
import { Queue } from '../core/base/queue';
import { waitsForCaller, type Work } from '../core/base/stack';
import { isThenable, thrower, toPromise, type Callback, type Failure } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { errorOf, Stop, stopFor, type Unfinished } from '../core/chain/stop';
import { ReadAhead } from '../core/kit/readAhead';
import { Task, type Context } from '../core/waiting/task';
import { followAborts } from './abort';
import { CancelToken, type Job } from './job';
import type { Lanes } from './lanes';

export interface PoolSettings {
  job: Job;
  /** Turns an item and its job's result into the item to pass on, or `SKIP`. */
  step: Callback;
  /** Whether the consumer will want nothing after this run, so that no later job need go on. */
  isLast(run: Run): boolean;
  /** Hears of a failed item, which is then dropped. */
  onError?: Callback;
  /** In place of `onError`: returns the item to pass on for a failed one. */
  recover?: Callback;
  concurrency: number;
  ordered: boolean;
  buffer: number;
  /** The callback can see its signal, so what it gives after an abort may be cut short. */
  takesSignal?: boolean;
  /** With these, the input gives `[key, item]`, and items with the same key take turns. */
  lanes?: Lanes<Run>;
}

type Outcome = (run: Run, outcome: unknown) => void;

/** One item on its way through a pool. */
export class Run extends CancelToken implements Work {
  /** `PENDING` until the run has finished. */
  output: unknown = PENDING;
  failure: Failure | undefined = undefined;
  /** Where it is in the list of those running, or -1. */
  slot = -1;
  /** Settles after the job does. */
  promise: Promise<unknown> | undefined = undefined;

  constructor(
    readonly index: number,
    readonly key: unknown,
    public value: unknown,
  ) {
    super();
  }

  get isReady(): boolean {
    return this.output !== PENDING;
  }
}

/** Runs a job on several items at once. A run joins the `ready` line when its item comes, or if unordered when it ends. */
export class Pool extends ReadAhead<Run> implements Unfinished {
  readonly settings: PoolSettings;
  /** What was made possible in a job's context, and must begin in the reader's. */
  protected readonly toBegin = new Queue<() => void>();
  readonly #afterJob = new Task(() => this.proceed(), this.latestPull);
  readonly #running: Run[] = [];
  #accepted = 0;
  #delivered = 0;
  /** Runs from this index on were told to stop, and those that are waiting never start. */
  #stoppedFrom = Infinity;
  #callsOnStack = 0;
  /** An abort upstream. */
  #abort: Stop | undefined = undefined;
  #unfollow: (() => void) | undefined = undefined;
  readonly #idleWaiters: (() => void)[] = [];

  constructor(
    input: Stage,
    { job, step, isLast, onError, recover, concurrency, ordered, buffer, takesSignal, lanes }: PoolSettings,
    otherInputs?: Stage[],
  ) {
    super(input, otherInputs);
    // An object made by spreading has a new shape each time, and is slow to read.
    this.settings = { job, step, isLast, onError, recover, concurrency, ordered, buffer, takesSignal, lanes };
  }

  hasRoom(): boolean {
    const { concurrency, buffer } = this.settings;
    return this.#running.length < concurrency && this.#accepted - this.#delivered < concurrency + buffer;
  }

  override accept(value: unknown): void {
    const { ordered, lanes } = this.settings;
    const pair = value as [key: unknown, item: unknown];
    const run = lanes
      ? this.newRun(this.#accepted++, lanes.idOf(pair[0]), pair[1])
      : this.newRun(this.#accepted++, undefined, value);
    if (ordered) this.ready.push(run);
    if (!lanes) this.#start(run);
    // An earlier item of its key may be about to start.
    else if (lanes.enter(run.key, run)) this.toBegin.push(() => this.#start(run));
    this.#begin();
    if (this.#abort && !this.hasRoom()) this.#hearAbort(this.#abort, false);
  }

  override end(failure?: Failure): void {
    super.end(failure);
    if (failure && !this.settings.ordered) this.#stopFrom(0, stopFor(failure.thrown));
  }

  override halt(stop: Stop): unknown {
    super.halt(stop);
    this.#unfollow?.();
    this.#stoppedFrom = 0;
    this.abortRuns(stop);
    this.toBegin.clear();
    this.settings.lanes?.clear();
    if (this.#running.length === 0) return undefined;
    const idle = new Promise<void>((resolve) => this.#idleWaiters.push(resolve));
    stop.waitFor(this);
    return idle;
  }

  includesCaller(): boolean {
    return this.#callsOnStack > 0 || waitsForCaller(this.#running);
  }

  protected newRun(index: number, key: unknown, value: unknown): Run {
    return new Run(index, key, value);
  }

  protected override fill(): void {
    this.#begin();
    this.feed.fill();
  }

  protected override hasNews(): boolean {
    return this.ready.size > 0 ? this.ready.peek()!.isReady : this.#running.length === 0 && this.ending !== undefined;
  }

  protected override give(): unknown {
    if (this.#accepted === 0) {
      // In order, the running items come before any abort upstream. Out of order they do not.
      if (!this.settings.ordered) this.#unfollow ??= followAborts(this.feed.chain, this.#hearAbort);
      this.fill();
    }
    if (this.ready.size === 0) return this.#running.length === 0 && this.ending ? this.ending() : PENDING;
    const run = this.ready.peek()!;
    return run.isReady ? this.take(run) : PENDING;
  }

  protected take(run: Run): unknown {
    run.failure?.();
    this.ready.shift();
    this.#delivered++;
    this.fill();
    return run.output;
  }

  protected succeed(run: Run, result: unknown): void {
    this.finish(run, run.stop && this.settings.takesSignal ? SKIP : this.settings.step(run.value, result));
  }

  fail(run: Run, thrown: unknown): void {
    const { recover, onError = recover } = this.settings;
    const giveUp: Outcome = (_, error) => this.finish(run, SKIP, thrower(error));
    if (!onError || run.stop) return giveUp(run, thrown);
    this.#call(
      run,
      (value, index) => onError(errorOf(thrown), value, index),
      (_, result) => this.finish(run, recover ? result : SKIP),
      giveUp,
    );
  }

  finish(run: Run, output: unknown, failure?: Failure): void {
    if (run.slot < 0) return;
    const { ordered, isLast, lanes } = this.settings;
    run.output = output;
    // The error of a run that was told to stop is only an echo.
    if (!run.stop) run.failure = failure;
    this.#retire(run);
    if (!ordered) this.ready.push(run);
    if (!run.stop && isLast(run)) {
      this.end();
      this.#stopFrom(ordered ? run.index : 0, failure ? stopFor(failure.thrown) : new Stop('exit'));
    }
    const successor = lanes?.leave(run.key);
    if (successor) this.toBegin.push(() => this.#start(successor));
  }

  /** Tells the runs from `index` on to stop. */
  #stopFrom(index: number, stop: Stop): void {
    const stoppedFrom = this.#stoppedFrom;
    this.#stoppedFrom = Math.min(stoppedFrom, index);
    this.abortRuns(stop, (run) => run.index >= index && run.index < stoppedFrom);
  }

  /** Those that nobody will wait for count as running no longer. */
  protected abortRuns(stop: Stop, isChosen = (_: Run) => true): void {
    for (const run of this.#running.filter(isChosen)) {
      run.abort(stop);
      if (!stop.isPatient) this.#retire(run);
    }
  }

  #begin(): void {
    while (this.toBegin.size > 0) this.toBegin.shift()();
  }

  #start(run: Run): void {
    if (run.index >= this.#stoppedFrom) return;
    run.slot = this.#running.push(run) - 1;
    this.#call(run, this.settings.job, this.succeed, this.fail, this.#afterJob.context);
  }

  /** Calls user code for a run, and then one of two methods with the outcome. `context` is where this runs, if that is known. */
  #call(run: Run, job: Job, onResult: Outcome, onError: Outcome, context?: Context): void {
    this.#callsOnStack++;
    try {
      const result = job(run.value, run.index, run);
      if (isThenable(result)) {
        run.promise = toPromise(result).then(
          (value) => (onResult.call(this, run, value), this.#afterJob.resume(context)),
          (error) => (onError.call(this, run, error), this.#afterJob.resume(context)),
        );
      } else onResult.call(this, run, result);
    } catch (error) {
      onError.call(this, run, error);
    }
    this.#callsOnStack--;
  }

  /** Items that were held upstream come before an abort, but only for as long as there is room for them. */
  readonly #hearAbort = (abort: Stop, isBehindItems: boolean): void => {
    this.#abort = abort;
    if (isBehindItems && this.feed.isReading) this.abortRuns(stopFor(abort));
    else if (!this.ending) this.end(thrower(abort));
    this.#afterJob.wake();
  };

  #retire(run: Run): void {
    if (run.slot < 0) return;
    const last = this.#running.pop()!;
    if (last !== run) this.#running[(last.slot = run.slot)] = last;
    run.slot = -1;
    run.value = undefined;
    if (this.#running.length === 0 && this.#idleWaiters.length > 0)
      this.#idleWaiters.splice(0).forEach((wake) => wake());
  }
}

export function hasFailed(run: Run): boolean {
  return run.failure !== undefined;
}
