import { Queue } from '../core/queue';
import { finished, PENDING, SKIP, type Ending, type Source } from '../core/source';
import { waitsForCaller, type Work } from '../core/stack';
import type { Stage } from '../core/stage';
import { Stop, stopFor, type Unfinished } from '../core/stop';
import type { Waiter } from '../core/task';
import { isThenable, thrower, type Callback } from '../core/values';
import { followAborts } from './abort';
import { Feed } from './feed';
import type { Lanes } from './lanes';
import { Scope, type Job } from './scope';

export interface PoolSettings {
  job: Job;
  /** Turns an item and its job's result into the item to pass on, or `SKIP`. */
  step: Callback;
  concurrency: number;
  ordered: boolean;
  buffer: number;
  /** The consumer wants one item, so no job need start after the one that gives it. */
  wantsOne: boolean;
  /** The callback can see its signal, so what it gives after an abort may be cut short. */
  takesSignal: boolean;
  /** With these, the input gives `[key, item]`, and items with the same key run one after another. */
  lanes: Lanes<Run> | undefined;
}

export interface InnerItems {
  items: Queue;
  refill(): void;
}

/** One item on its way through a pool. */
export class Run extends Scope implements Work {
  /** `PENDING` until the run has finished. */
  output: unknown = PENDING;
  failure: Ending | undefined = undefined;
  /** Where it is in the list of those running, or -1. */
  slot = -1;
  /** Settles after the job does. */
  promise: Promise<unknown> | undefined = undefined;
  /** For `flatMap`: the items that have come from the job's result. */
  inner: InnerItems | undefined = undefined;

  constructor(
    readonly index: number,
    readonly key: unknown,
    public value: unknown,
  ) {
    super();
  }
}

/** Runs a job on several items at once. */
export class Pool extends Feed implements Source, Unfinished {
  readonly inputs = [this.input];
  /** The order in which outputs and errors come out. A run joins when its item comes, or if unordered when it ends. */
  protected readonly line = new Queue<Run>();
  /** What was made possible in a job's context, and must begin in the reader's. */
  protected readonly toBegin = new Queue<() => void>();
  private readonly running: Run[] = [];
  private accepted = 0;
  private delivered = 0;
  /** Runs from this index on were told to stop, and those that are waiting never start. */
  private stoppedFrom = Infinity;
  private callsOnStack = 0;
  /** An abort upstream. */
  private abort: Stop | undefined = undefined;
  private unfollow: (() => void) | undefined = undefined;
  private idleWaiters: (() => void)[] = [];

  constructor(
    input: Stage,
    readonly settings: PoolSettings,
  ) {
    super(input);
  }

  read(waiter: Waiter): unknown {
    this.latestPull.note(waiter);
    // In order, the running items come before any abort upstream. Out of order they do not.
    if (!this.settings.ordered) this.unfollow ??= followAborts(this.input, this.hearAbort);
    this.fill();
    if (this.line.size > 0) return this.take(this.line.peek()!);
    return this.ending && this.running.length === 0 ? this.ending() : PENDING;
  }

  halt(stop: Stop): unknown {
    this.ending = finished;
    this.unfollow?.();
    this.stopFrom(0, stop);
    this.line.clear();
    this.toBegin.clear();
    this.settings.lanes?.clear();
    if (this.running.length === 0) return undefined;
    stop.awaited.push(this);
    return new Promise<void>((resolve) => this.idleWaiters.push(resolve));
  }

  includesCaller(): boolean {
    return this.callsOnStack > 0 || waitsForCaller(this.running);
  }

  override fill(): void {
    this.begin();
    super.fill();
  }

  protected hasRoom(): boolean {
    const { concurrency, buffer } = this.settings;
    return this.running.length < concurrency && this.accepted - this.delivered < concurrency + buffer;
  }

  protected accept(value: unknown): void {
    const { ordered, lanes } = this.settings;
    const pair = value as [key: unknown, item: unknown];
    const run = lanes ? new Run(this.accepted++, pair[0], pair[1]) : new Run(this.accepted++, undefined, value);
    if (ordered) this.line.push(run);
    if (!lanes || lanes.enter(run.key, run)) this.start(run);
    this.begin();
    if (this.abort && !this.hasRoom()) this.hearAbort(this.abort, false);
  }

  protected end(stop: Stop): void {
    if (stop.how === 'error' && !this.settings.ordered) this.stopFrom(0, stop);
  }

  protected notify(): void {
    const run = this.line.peek();
    if (run ? run.output !== PENDING || run.inner?.items.size : this.ending) this.latestPull.resume();
  }

  /** Gives what the first in line has to give. */
  protected take(run: Run): unknown {
    if (run.output === PENDING) return PENDING;
    run.failure?.();
    this.line.shift();
    this.delivered++;
    this.fill();
    return run.output;
  }

  protected succeed(run: Run, result: unknown): void {
    const output = run.stop && this.settings.takesSignal ? SKIP : this.settings.step(run.value, result);
    if (this.settings.wantsOne && output !== SKIP && !run.stop) this.makeLast(run, new Stop('exit'));
    this.finish(run, output);
  }

  fail(run: Run, thrown: unknown): void {
    // The error of a run that was told to stop is only an echo.
    if (!run.stop) {
      run.failure = thrower(thrown);
      this.makeLast(run, stopFor(thrown));
    }
    this.finish(run, SKIP);
  }

  finish(run: Run, output: unknown): void {
    if (run.slot < 0) return;
    run.output = output;
    this.retire(run);
    if (!this.settings.ordered) this.line.push(run);
    const successor = this.settings.lanes?.leave(run.key);
    if (successor) this.toBegin.push(() => this.start(successor));
  }

  /** Tells the runs from `index` on to stop. */
  private stopFrom(index: number, stop: Stop, spared?: Run): void {
    this.stoppedFrom = Math.min(this.stoppedFrom, index);
    this.abortRuns(stop, (run) => run.index >= index && run !== spared);
  }

  /** Those that nobody will wait for count as running no longer. */
  protected abortRuns(stop: Stop, isChosen: (run: Run) => boolean): void {
    for (const run of this.running.filter(isChosen)) {
      run.abort(stop);
      if (!stop.isPatient) this.retire(run);
    }
  }

  private begin(): void {
    while (this.toBegin.size > 0) this.toBegin.shift()();
  }

  private start(run: Run): void {
    if (run.index >= this.stoppedFrom) return;
    run.slot = this.running.push(run) - 1;
    this.callsOnStack++;
    try {
      const result = this.settings.job(run.value, run.index, run);
      if (isThenable(result)) this.watch(run, result);
      else this.succeed(run, result);
    } catch (error) {
      this.fail(run, error);
    }
    this.callsOnStack--;
  }

  private watch(run: Run, promise: PromiseLike<unknown>): void {
    const { reader } = this;
    run.promise = Promise.resolve(promise).then(
      (result) => {
        this.succeed(run, result);
        this.resume(reader);
      },
      (error) => {
        this.fail(run, error);
        this.resume(reader);
      },
    );
  }

  /** Nothing after this run will come out. */
  protected makeLast(run: Run, stop: Stop): void {
    this.ending ??= finished;
    this.stopFrom(this.settings.ordered ? run.index : 0, stop, run);
  }

  /** Items that were held upstream come before an abort, but only for as long as there is room for them. */
  private readonly hearAbort = (abort: Stop, isBehindItems: boolean): void => {
    this.abort = abort;
    if (isBehindItems && this.isReading) this.abortRuns(stopFor(abort), () => true);
    else this.conclude(thrower(abort), stopFor(abort));
    this.wake();
  };

  private retire(run: Run): void {
    if (run.slot < 0) return;
    const last = this.running.pop()!;
    if (last !== run) this.running[(last.slot = run.slot)] = last;
    run.slot = -1;
    run.value = undefined;
    if (this.running.length === 0 && this.idleWaiters.length > 0) this.idleWaiters.splice(0).forEach((wake) => wake());
  }
}
