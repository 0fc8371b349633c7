import { close } from '../core/close';
import { pull } from '../core/pull';
import { PENDING, type Call, type Source } from '../core/source';
import type { Stage } from '../core/stage';
import type { Stop } from '../core/stop';
import type { Waiter } from '../core/task';
import { noop } from '../core/values';
import { Wait } from '../core/wait';

/** Reads the chain that `promise` gives. One that arrives after closing is closed in its turn. */
export function promised(promise: PromiseLike<unknown>, toStage: (value: unknown) => Stage): Source {
  return new Promised(promise, toStage);
}

class Promised implements Source {
  readonly inputs: Stage[] = [];
  wraps: Stage | undefined = undefined;
  readonly #arrival = new Wait();

  constructor(promise: PromiseLike<unknown>, toStage: (value: unknown) => Stage) {
    this.#arrival.watch(Promise.resolve(promise).then((value) => this.inputs.push((this.wraps = toStage(value)))));
  }

  read(waiter: Waiter, call?: Call): unknown {
    return this.#arrival.isActive && this.#arrival.poll(waiter) === PENDING ? PENDING : pull(this.wraps!, waiter, call);
  }

  halt(stop: Stop): void {
    const closeLate = (): unknown => close(this.inputs, stop.with({ reason: stop.reasonFor(this) }));
    if (!this.wraps) stop.leave(this.#arrival.promise?.then(closeLate, noop));
  }
}
