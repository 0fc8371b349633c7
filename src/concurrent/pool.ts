import { Queue } from '../core/queue';
import { PENDING } from '../core/source';
import type { Stage } from '../core/stage';
import { isThenable, thrower, type Callback } from '../core/values';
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

interface Task {
  readonly index: number;
  readonly controller: AbortController;
  /** `PENDING` unless the callback has succeeded. */
  output: unknown;
}

/** Runs a callback on several items at once. */
export class Pool extends ReadAhead {
  readonly #running = new Set<Task>();
  /** In ordered mode, the tasks whose output is not `ready` yet. */
  readonly #inOrder = new Queue<Task>();
  readonly #spareControllers: AbortController[] = [];
  #started = 0;
  /** Tasks from this index on count for nothing, because an earlier one failed or the pool was closed. */
  #cutoff = Infinity;
  #onIdle: (() => void) | undefined;

  constructor(
    input: Stage,
    readonly settings: PoolSettings,
  ) {
    super(input);
  }

  protected hasRoom(): boolean {
    const { concurrency, ordered, buffer } = this.settings;
    const undelivered = this.ready.size + (ordered ? this.#inOrder.size : this.#running.size);
    return this.#running.size < concurrency && undelivered < concurrency + buffer;
  }

  protected override accept(value: unknown): void {
    const { callback, ordered } = this.settings;
    const controller = this.#spareControllers.pop() ?? new AbortController();
    const task: Task = { index: this.#started++, controller, output: PENDING };
    this.#running.add(task);
    if (ordered) this.#inOrder.push(task);
    try {
      const result = callback(value, task.index, controller.signal);
      if (!isThenable(result)) return this.#succeed(task, value, result);
      Promise.resolve(result).then(
        (resolved) => {
          this.#succeed(task, value, resolved);
          this.resume();
        },
        (error) => {
          this.#fail(task, error);
          this.resume();
        },
      );
    } catch (error) {
      this.#fail(task, error);
    }
  }

  /** In order, the running items came before the input's error. Out of order they did not, so they are told to stop. */
  protected override flush(hasInputFailed?: boolean): void {
    if (hasInputFailed && !this.settings.ordered) this.#abortFrom(0);
  }

  protected override isBusy(): boolean {
    const [oldest] = this.#running;
    return oldest?.index < this.#cutoff;
  }

  override release(): unknown {
    super.release();
    this.#abortFrom((this.#cutoff = 0));
    return this.#running.size > 0 && new Promise<void>((resolve) => (this.#onIdle = resolve));
  }

  #succeed(task: Task, value: unknown, result: unknown): void {
    const { step, ordered, reusesSignals } = this.settings;
    this.#retire(task);
    if (task.index >= this.#cutoff) return;
    if (reusesSignals) this.#spareControllers.push(task.controller);
    task.output = step(value, result);
    if (!ordered) this.ready.push(task.output);
    const inOrder = this.#inOrder;
    while (inOrder.size > 0 && inOrder.peek()!.output !== PENDING) this.ready.push(inOrder.shift().output);
  }

  #fail(task: Task, error: unknown): void {
    this.#retire(task);
    // An aborted task's error is only the echo of an earlier one.
    if (task.controller.signal.aborted) return;
    this.ending = thrower(error);
    this.#abortFrom((this.#cutoff = this.settings.ordered ? task.index : 0));
  }

  #retire(task: Task): void {
    this.#running.delete(task);
    if (this.#running.size === 0) this.#onIdle?.();
  }

  #abortFrom(index: number): void {
    for (const task of this.#running) if (task.index >= index) task.controller.abort();
  }
}
