// A worked operator of docs/architecture.md.
import { DONE, PENDING, type Call } from '../../../src/core/base/protocol';
import type { Callback } from '../../../src/core/base/values';
import { root, type Stage } from '../../../src/core/chain/stage';
import type { Stop } from '../../../src/core/chain/stop';
import { Background } from '../../../src/core/kit/background';
import { checkFunction, checkWait } from '../../../src/core/kit/checks';
import { pull } from '../../../src/core/loop/pull';
import { PromiseWatch } from '../../../src/core/waiting/promiseWatch';
import type { Waiter } from '../../../src/core/waiting/task';

export function endWhen(input: Stage, ms: number, check: Callback): Stage {
  checkWait(input, 'endWhen', ms);
  checkFunction(input, 'endWhen', check);
  return root(new EndWhen(input, ms, check), true);
}

class EndWhen extends Background {
  readonly isTimed = true;
  readonly #result = new PromiseWatch();
  #isDue = true;

  constructor(
    input: Stage,
    readonly ms: number,
    readonly check: Callback,
  ) {
    super([input]);
  }

  protected give(waiter: Waiter, call?: Call): unknown {
    if (this.#isDue) {
      this.#isDue = false;
      // Calling `this.check()` would pass this source to the user's callback as `this`.
      const { check } = this;
      return this.#result.start(check(), waiter);
    }
    if (this.#result.isActive) {
      const shouldEnd = this.#result.poll(waiter);
      if (shouldEnd === PENDING) return PENDING;
      if (shouldEnd) return DONE;
      this.after(this.ms, () => {
        this.#isDue = true;
        this.consumer!.wake();
      });
    }
    return pull(this.inputs[0], waiter, call);
  }

  override halt(stop: Stop): unknown {
    stop.leaveRead(this.#result);
    return super.halt(stop);
  }
}
