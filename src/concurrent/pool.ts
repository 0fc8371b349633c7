import { Queue } from '../core/queue';
import { PENDING } from '../core/source';
import type { Stage } from '../core/stage';
import { isThenable, soon, thrower, type Callback } from '../core/values';
import { ReadAhead } from './readAhead';

export interface PoolSettings {
  concurrency: number;
  ordered: boolean;
  buffer: number;
  callback: Callback;
  /** Turns an item and its callback's result into the item to pass on, or `SKIP`. */
  step(value: unknown, result: unknown): unknown;
  /** Whether a signal that was never aborted may be given to a later call. */
  reusesSignals: boolean;
}

/** An item's place in the order of results. */
interface Task {
  readonly index: number;
  /** `PENDING` unless the callback has succeeded. */
  output: unknown;
}

/** Runs one callback at a time. Workers are used again, so that a call needs no closures of its own. */
interface Worker {
  task: Task | undefined;
  value: unknown;
  controller: AbortController | undefined;
  onResult(result: unknown): void;
  onError(error: unknown): void;
}

/** Runs a callback on several items at once. */
export class Pool extends ReadAhead {
  readonly #workers: Worker[] = [];
  readonly #idle: Worker[] = [];
  /** In ordered mode, the tasks whose output is not `ready` yet. */
  readonly #inOrder = new Queue<Task>();
  #running = 0;
  #started = 0;
  /** Tasks from this index on count for nothing, because an earlier one failed or the pool was closed. */
  #cutoff = Infinity;
  #onIdle: (() => void) | undefined;

  constructor(
    input: Stage,
    readonly settings: PoolSettings,
  ) {
    super(input);
    // Nothing can follow `forEach`, so an `abortOn` before it has to reach its callbacks.
    if (!settings.ordered) {
      input.trunk.onAbort = (reason) => {
        this.ending ??= thrower(reason);
        this.#abortFrom(0);
        soon(() => this.resume());
      };
    }
  }

  protected hasRoom(): boolean {
    const { concurrency, ordered, buffer } = this.settings;
    const undelivered = this.ready.size + (ordered ? this.#inOrder.size : this.#running);
    return this.#running < concurrency && undelivered < concurrency + buffer;
  }

  protected override accept(value: unknown): void {
    const { callback, ordered, reusesSignals } = this.settings;
    const worker = this.#idle.pop() ?? this.#hire();
    const task: Task = { index: this.#started++, output: PENDING };
    if (!reusesSignals || !worker.controller) worker.controller = new AbortController();
    worker.task = task;
    worker.value = value;
    this.#running++;
    if (ordered) this.#inOrder.push(task);
    try {
      const result = callback(value, task.index, worker.controller.signal);
      if (isThenable(result)) Promise.resolve(result).then(worker.onResult, worker.onError);
      else this.#succeed(worker, result);
    } catch (error) {
      this.#fail(worker, error);
    }
  }

  /** In order, the running items came before the input's error. Out of order they did not, so they are told to stop. */
  protected override flush(hasInputFailed?: boolean): void {
    if (hasInputFailed && !this.settings.ordered) this.#abortFrom(0);
  }

  protected override isBusy(): boolean {
    return this.#running > 0 && (this.#inOrder.peek()?.index ?? 0) < this.#cutoff;
  }

  override release(): unknown {
    super.release();
    this.#abortFrom((this.#cutoff = 0));
    return this.#running > 0 && new Promise<void>((resolve) => (this.#onIdle = resolve));
  }

  #hire(): Worker {
    const worker: Worker = {
      task: undefined,
      value: undefined,
      controller: undefined,
      onResult: (result) => {
        this.#succeed(worker, result);
        this.resume();
      },
      onError: (error) => {
        this.#fail(worker, error);
        this.resume();
      },
    };
    this.#workers.push(worker);
    return worker;
  }

  #succeed(worker: Worker, result: unknown): void {
    const { step, ordered } = this.settings;
    const { value } = worker;
    const task = this.#retire(worker);
    if (task.index >= this.#cutoff) return;
    task.output = step(value, result);
    if (!ordered) this.ready.push(task.output);
    const inOrder = this.#inOrder;
    while (inOrder.size > 0 && inOrder.peek()!.output !== PENDING) this.ready.push(inOrder.shift().output);
  }

  #fail(worker: Worker, error: unknown): void {
    const task = this.#retire(worker);
    // An aborted task's error is only the echo of an earlier one.
    if (worker.controller!.signal.aborted) return;
    this.ending = thrower(error);
    this.#abortFrom((this.#cutoff = this.settings.ordered ? task.index : 0));
  }

  #retire(worker: Worker): Task {
    const task = worker.task!;
    worker.task = worker.value = undefined;
    this.#idle.push(worker);
    if (--this.#running === 0) this.#onIdle?.();
    return task;
  }

  #abortFrom(index: number): void {
    for (const { task, controller } of this.#workers) if (task && task.index >= index) controller!.abort();
  }
}
