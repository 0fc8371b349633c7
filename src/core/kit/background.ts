import type { Call } from '../base/protocol';
import { Timer } from '../base/timer';
import { isThenable, noop, thrower, type Failure } from '../base/values';
import type { Source } from '../chain/source';
import type { Stage } from '../chain/stage';
import type { Stop } from '../chain/stop';
import { Task, type Waiter } from '../waiting/task';

/**
 * The base class of a source that acts between pulls, on a timer or an event. It enforces the rules for such work: the
 * work runs in the context of the latest pull, fails the chain if it throws or rejects, and never starts after a stop.
 */
export abstract class Background implements Source {
  /** The waiter of the latest pull, or `undefined` before the first. Wake it when `give` has something to return. */
  protected consumer: Waiter | undefined = undefined;
  readonly latestPull = { task: undefined! as Task };
  protected readonly timer = new Timer();
  isHalted = false;
  #failure: Failure | undefined = undefined;

  constructor(readonly inputs: Stage[]) {}

  /** Subclasses implement this in place of `read`, with the same contract. */
  protected abstract give(waiter: Waiter, call?: Call): unknown;

  read(waiter: Waiter, call?: Call): unknown {
    const { task } = waiter;
    if (task !== this.latestPull.task) {
      this.consumer = waiter;
      (this.latestPull.task = task).context.capture();
    }
    if (this.#failure !== undefined) this.#failure();
    return this.give(waiter, call);
  }

  halt(_stop: Stop): unknown {
    this.isHalted = true;
    return this.timer.cancel();
  }

  /** Runs `work` soon, in the consumer's context. It is safe from anywhere, and does nothing before the first pull. */
  protected later(work: () => unknown): void {
    if (this.consumer) new Task(() => this.attempt(work), this.latestPull).wake();
  }

  /** Runs `work` after `ms`, as `later` does. There is one timer, so this replaces any earlier call. */
  protected after(ms: number, work: () => unknown): void {
    if (!this.isHalted) this.timer.set(ms, () => this.later(() => this.timer.isSet || work()));
  }

  /** Runs `work` now, unless the source has halted or failed. If it throws or rejects, the next read throws. */
  protected attempt(work: () => unknown): void {
    const fail = (error: unknown): void => {
      this.#failure ??= thrower(error);
      this.consumer?.wake();
    };
    try {
      const outcome = this.isHalted || this.#failure || work();
      if (isThenable(outcome)) outcome.then(noop, fail);
    } catch (error) {
      fail(error);
    }
  }
}
