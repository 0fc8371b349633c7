import { PENDING, SKIP, type Source } from './source';
import { ENDED, type Stage } from './stage';
import type { Stop } from './stop';
import type { Waiter } from './task';
import { Wait } from './wait';

/** Stands in as a stage's source while the stage's callback is at work on an item. */
export class Parking implements Source {
  readonly pending = new Wait();
  item: unknown = undefined;

  constructor(readonly stage: Stage) {}

  read(waiter: Waiter): unknown {
    const result = this.pending.poll(waiter);
    if (result === PENDING) return PENDING;
    const { stage, item } = this;
    this.item = undefined;
    stage.emit(undefined);
    return stage.step(item, result, stage);
  }

  halt(stop: Stop): void {
    this.pending.leaveTo(stop);
  }
}

/** Parks an item in its stage until the callback's promise settles. */
export function park(stage: Stage, item: unknown, promise: PromiseLike<unknown>): typeof PENDING | typeof SKIP {
  const parking = (stage.parking ??= new Parking(stage));
  parking.pending.start(promise, stage.trunk);
  // The callback may have closed the chain.
  if (stage.status === ENDED) return SKIP;
  parking.item = item;
  stage.emit(parking);
  stage.trunk.feeder = stage;
  return PENDING;
}
