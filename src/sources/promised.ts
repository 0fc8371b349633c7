import type { CleanupOwner } from '../core/base/cleanup';
import { PENDING, type Call } from '../core/base/protocol';
import { noop } from '../core/base/values';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { close } from '../core/closing/close';
import { pull } from '../core/loop/pull';
import { PromiseWatch } from '../core/waiting/promiseWatch';
import type { Waiter } from '../core/waiting/task';

/** Reads the chain that `promise` resolves to. If that arrives after closing, it is closed then. */
export function promised(promise: PromiseLike<unknown>, toStage: (value: unknown) => Stage): Source {
  return new Promised(promise, toStage);
}

class Promised implements Source {
  readonly inputs: Stage[] = [];
  wraps: Stage | undefined = undefined;
  readonly #arrival = new PromiseWatch();

  constructor(promise: PromiseLike<unknown>, toStage: (value: unknown) => Stage) {
    this.#arrival.start(Promise.resolve(promise).then((value) => this.inputs.push((this.wraps = toStage(value)))));
  }

  read(waiter: Waiter, call?: Call): unknown {
    return this.#arrival.isActive && this.#arrival.poll(waiter) === PENDING ? PENDING : pull(this.wraps!, waiter, call);
  }

  halt(stop: Stop): void {
    const closeLate = async (): Promise<void> => {
      // The stop's owner may have transferred its clean-up by now, so this waits for all of the late chain's clean-up.
      const cleanupOwner: CleanupOwner = { cleanup: undefined };
      await close(this.inputs, stop.with({ cleanupOwner, reason: stop.reasonFor(this) }));
      await cleanupOwner.cleanup?.ended();
      cleanupOwner.cleanup?.failure?.();
    };
    if (!this.wraps) stop.leave(this.#arrival.inFlight?.then(closeLate, noop));
  }
}
