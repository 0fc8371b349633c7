import { PENDING, SKIP } from '../base/protocol';
import type { Source } from '../chain/source';
import { SHUT, type Stage } from '../chain/stage';
import type { Stop } from '../chain/stop';
import { lateItemHandlers } from '../waiting/lateItems';
import { PromiseWatch } from '../waiting/promiseWatch';
import type { Waiter } from '../waiting/task';

/** Acts as a stage's source while the promise of the stage's callback is pending. */
class Parking implements Source {
  readonly pending = new PromiseWatch();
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
    this.pending.onUncollected(lateItemHandlers.get(this.stage));
    stop.leaveRead(this.pending);
  }
}

/** Parks an item in its stage until the callback's promise settles. */
export function park(stage: Stage, item: unknown, promise: PromiseLike<unknown>): typeof PENDING | typeof SKIP {
  const parking = (stage.parking ??= new Parking(stage)) as Parking;
  parking.pending.start(promise, stage.state.waitlist);
  // The callback may have closed the chain.
  if (stage.intake === SHUT) return SKIP;
  parking.item = item;
  stage.emit(parking);
  stage.state.supplier = stage;
  return PENDING;
}
