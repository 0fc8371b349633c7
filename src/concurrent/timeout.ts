import { hostError, now } from '../core/base/host';
import { PENDING, type Call } from '../core/base/protocol';
import { Timer } from '../core/base/timer';
import { soon } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { Stop } from '../core/chain/stop';
import { giveUpOn } from '../core/closing/closeFor';
import { checkWait } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import type { Budget } from '../core/waiting/budget';
import type { Waiter } from '../core/waiting/task';

export function timeout(input: Stage, ms: number): Stage {
  checkWait(input, 'timeout', ms);
  return root(new Timeout([input], ms), true);
}

/** Back-to-back pulls share one timer. That is only for speed: setting a timer costs more than the rest of a read. */
class Timeout implements Source {
  readonly isTimed = true;
  readonly #timer = new Timer();
  /** The reader that is waiting for the input, if any. */
  #waiter: Waiter | undefined;
  /** When that wait began, if the timer was already running. */
  #lateStart: number | undefined;
  /** The budget of that wait. It is cleared once a pause has extended the wait. */
  #budget: Budget | undefined;
  #isOverdue = false;

  constructor(
    readonly inputs: Stage[],
    readonly ms: number,
  ) {}

  read(waiter: Waiter, call?: Call): unknown {
    // The input is pulled even after the deadline, so that a late consumer causes no timeout.
    const value = pull(this.inputs[0], waiter, call);
    if (value !== PENDING) {
      if (this.#waiter !== undefined) soon(this.#cancelIfIdle);
      this.#waiter = undefined;
      this.#isOverdue = false;
    } else if (this.#isOverdue) {
      const stop = new Stop('abandon', hostError('TimeoutError', `timeout: no item came within ${this.ms} ms`));
      giveUpOn(this.inputs[0], stop);
      throw stop;
    } else if (this.#waiter === undefined) {
      this.#waiter = waiter;
      this.#budget = waiter.task.context.budget;
      this.#lateStart = this.#timer.isSet ? now() : undefined;
      if (!this.#timer.isSet) this.#timer.set(this.ms, this.#expire);
    }
    return value;
  }

  halt(): void {
    this.#timer.cancel();
  }

  readonly #cancelIfIdle = (): void => {
    if (this.#waiter === undefined) this.#timer.cancel();
  };

  readonly #expire = (): void => {
    const left = this.#lateStart === undefined ? 0 : this.#lateStart + this.ms - now();
    this.#lateStart = undefined;
    if (left > 0) return this.#timer.set(left, this.#expire);
    if (this.#budget?.paused) {
      // The time may have passed in a budget pause, which is not the input's fault. So the input gets one more turn.
      this.#budget = undefined;
      return this.#timer.set(0, this.#expire);
    }
    this.#isOverdue = this.#waiter !== undefined;
    this.#waiter?.wake();
  };
}
