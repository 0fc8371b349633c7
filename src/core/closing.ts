import { close, type Target } from './close';
import { PENDING, type Source } from './source';
import type { Stage } from './stage';
import type { Stop } from './stop';
import type { Waiter } from './task';
import { noop } from './values';
import { Wait } from './wait';

/** Stands in as a stage's source while something closes, so that whoever pulls or closes the stage waits for it. */
class Closing implements Source {
  readonly #wait: Wait;

  constructor(
    readonly stage: Stage,
    readonly stop: Stop,
    readonly promise: Promise<void>,
  ) {
    this.#wait = new Wait().watch(promise);
  }

  read(waiter: Waiter): unknown {
    return this.#wait.poll(waiter) === PENDING ? PENDING : this.stage.emit(undefined);
  }

  halt(later: Stop): void {
    for (const work of this.stop.awaited) work.halt(later);
  }

  release(later: Stop): unknown {
    return later.isPatient && this.#wait.isActive && this.promise.catch(noop);
  }
}

/** Makes `stage` answer `PENDING` until `closing`, if there is any, has settled. The next pull gets its error. */
export function holdUntil(stage: Stage, stop: Stop, closing: Promise<void> | undefined): void {
  if (closing && stop.isPatient) stage.emit(new Closing(stage, stop, closing));
}

/** Closes the targets on behalf of `stage`, which goes on only when that is done. */
export function closeFor(stage: Stage, targets: Target[], stop: Stop): void {
  stop.keeper = stage.trunk;
  holdUntil(stage, stop, close(targets, stop));
}
