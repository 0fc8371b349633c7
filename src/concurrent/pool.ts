import { PENDING, SKIP } from '../core/base/protocol';
import { Queue } from '../core/base/queue';
import { waitsForCaller } from '../core/base/stack';
import { isThenable, thrower, toPromise, type Failure } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { errorOf, Stop, stopFor, type StoppingWork } from '../core/chain/stop';
import { ReadAhead } from '../core/kit/readAhead';
import { Task, type Context } from '../core/waiting/task';
import { followAborts } from './abort';
import type { Job } from './job';
import { Run, type PoolSettings } from './run';

type Outcome = (run: Run, outcome: unknown) => void;

/**
 * Runs a job on several items at once. A run joins `ready` when its item arrives or, if unordered, when it finishes.
 */
export class Pool extends ReadAhead<Run> implements StoppingWork {
  readonly settings: PoolSettings;
  /** Work deferred from a job's async context, so that it starts in the consumer's. */
  protected readonly deferred = new Queue<() => void>();
  readonly #afterJob = new Task(() => this.proceed(), this.latestPull);
  readonly #running: Run[] = [];
  #accepted = 0;
  #delivered = 0;
  /** Runs from this index on have been stopped. Those that are still waiting never start. */
  #stoppedFrom = Infinity;
  /** In an ordered pool, once some runs have been stopped: the runs that have not, sorted by index. */
  #unstopped: Run[] | undefined = undefined;
  /** In an unordered pool: the input has failed, and accepted items are finishing. Only the input's error is thrown. */
  #isDraining = false;
  #callsOnStack = 0;
  /** Set once an `abortOn` or a `signal` upstream has aborted. */
  #upstreamAbort: Stop | undefined = undefined;
  #unfollow: (() => void) | undefined = undefined;
  readonly #idleWaiters: (() => void)[] = [];

  constructor(
    input: Stage,
    { job, step, isLast, onError, recover, concurrency, ordered, buffer, canBeCutShort, discards, lanes }: PoolSettings,
    otherInputs?: Stage[],
  ) {
    super(input, otherInputs);
    // An object made by spreading has a new shape each time, and is slow to read.
    this.settings = {
      job,
      step,
      isLast,
      onError,
      recover,
      concurrency,
      ordered,
      buffer,
      canBeCutShort,
      discards,
      lanes,
    };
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
    // The start is deferred, since an earlier item with this key may be about to start.
    else if (lanes.enter(run.key, run)) this.deferred.push(() => this.#start(run));
    this.#runDeferred();
    if (this.#upstreamAbort && !this.hasRoom()) this.#onUpstreamAbort(this.#upstreamAbort, false);
  }

  override end(failure?: Failure): void {
    super.end(failure);
    if (!failure || this.settings.ordered) return;
    if (this.settings.canBeCutShort || failure.thrown instanceof Stop) this.#stopFrom(0, stopFor(failure.thrown));
    else this.#isDraining = true;
  }

  override halt(stop: Stop): unknown {
    super.halt(stop);
    this.#unfollow?.();
    this.#stoppedFrom = 0;
    this.abortRuns(stop);
    this.deferred.clear();
    this.settings.lanes?.clear();
    this.settings.discards?.close();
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
    this.#runDeferred();
    this.feed.fill();
  }

  protected override canDeliver(): boolean {
    return this.ready.size > 0 ? this.ready.peek()!.isReady : this.#running.length === 0 && this.ending !== undefined;
  }

  protected override give(): unknown {
    if (this.#accepted === 0) {
      // An ordered pool yields its running items before an upstream abort. An unordered one must react at once.
      if (!this.settings.ordered) this.#unfollow ??= followAborts(this.feed.chain, this.#onUpstreamAbort);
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
    const { step, canBeCutShort, discards } = this.settings;
    if (!run.stop || !canBeCutShort) return this.finish(run, step(run.value, result));
    discards?.add(result);
    this.finish(run, SKIP);
  }

  fail(run: Run, thrown: unknown): void {
    const { step, recover, onError = recover } = this.settings;
    const giveUp: Outcome = (_, error) => this.finish(run, SKIP, thrower(error));
    if (!onError || run.stop) return giveUp(run, thrown);
    this.#call(
      run,
      (value, index) => onError(errorOf(thrown), value, index),
      (_, result) => this.finish(run, recover ? step(run.value, result) : SKIP),
      giveUp,
    );
  }

  finish(run: Run, output: unknown, failure?: Failure): void {
    if (run.slot < 0) return;
    const { ordered, isLast, lanes } = this.settings;
    run.output = output;
    // The error of a stopped run is only a result of that stop.
    if (!run.stop && !this.#isDraining) run.failure = failure;
    this.#retire(run);
    if (!ordered) this.ready.push(run);
    if (!run.stop && isLast(run)) {
      this.end();
      this.#stopFrom(ordered ? run.index : 0, failure ? stopFor(failure.thrown) : new Stop('exit'));
    }
    const successor = lanes?.leave(run.key);
    if (successor) this.deferred.push(() => this.#start(successor));
  }

  /** Stops the runs from `index` on. No run is visited twice, however many fail. */
  #stopFrom(index: number, stop: Stop): void {
    if (index >= this.#stoppedFrom) return;
    this.#stoppedFrom = index;
    if (!this.settings.ordered) return this.abortRuns(stop);
    const { ready } = this;
    const runs = (this.#unstopped ??= Array.from(
      { length: ready.size },
      () => (ready.push(ready.peek()!), ready.shift()),
    ));
    this.abortRuns(stop, runs.splice(index - runs[0].index));
  }

  /** If the stop does not await clean-up, the aborted runs no longer count as running. */
  protected abortRuns(stop: Stop, runs = this.#running): void {
    for (const run of runs.filter(({ slot }) => slot >= 0)) {
      run.abort(stop);
      if (stop.awaitsCleanup) continue;
      // A finite `awaitClose(ms)` downstream still waits for the run.
      if (stop.cleanupOwner) stop.leave(run.promise);
      this.#retire(run);
    }
  }

  #runDeferred(): void {
    while (this.deferred.size > 0) this.deferred.shift()();
  }

  #start(run: Run): void {
    if (run.index >= this.#stoppedFrom) return;
    run.slot = this.#running.push(run) - 1;
    this.#call(run, this.settings.job, this.succeed, this.fail, this.#afterJob.context);
  }

  /** Calls user code for a run, and then `onResult` or `onError`. `context` is the current context, if it is known. */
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

  /** Items that are buffered upstream come before the abort, but only while the pool has room for them. */
  readonly #onUpstreamAbort = (abort: Stop, mayHoldItems: boolean): void => {
    this.#upstreamAbort = abort;
    if (mayHoldItems && this.feed.isReading) this.abortRuns(stopFor(abort));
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
