// Operators that hold each item back for a while.
import { PENDING } from '../core/base/protocol';
import { Timer } from '../core/base/timer';
import type { Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';
import { checkWait } from '../core/kit/checks';
import { slidingWindow } from './limiter';

export function delay(input: Stage, ms: number): Stage {
  checkWait(input, 'delay', ms);
  return pace(input, (hasWaited) => (hasWaited ? undefined : ms));
}

export function rateLimit(input: Stage, n: number, perMs: number): Stage {
  const takePlaces = slidingWindow(input, 'rateLimit', n, perMs);
  return pace(input, () => takePlaces(1));
}

/**
 * For each item, calls `timeToWait` and waits that long, until it returns `undefined`. The item then passes at once.
 */
function pace(input: Stage, timeToWait: (hasWaited: boolean) => number | undefined): Stage {
  const timer = new Timer();
  return addStep(input, (value, _, stage) => {
    let hasWaited = false;
    return stage.emit({
      read(waiter) {
        if (timer.isSet) return PENDING;
        const ms = timeToWait(hasWaited);
        if (ms === undefined) {
          stage.emit(undefined);
          return value;
        }
        hasWaited = true;
        timer.set(ms, () => waiter.wake());
        return PENDING;
      },
      halt: () => timer.cancel(),
    });
  });
}
