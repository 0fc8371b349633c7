// Operators that hold each item back for a while.
import { addStep } from '../core/build';
import { checkDuration, checkLimit } from '../core/checks';
import { Queue } from '../core/queue';
import { PENDING } from '../core/source';
import type { Stage } from '../core/stage';
import { Timer } from './timer';

export function delay(input: Stage, ms: number): Stage {
  checkDuration(input, 'delay', ms);
  return pace(input, (hasWaited) => (hasWaited ? undefined : ms));
}

export function rateLimit(input: Stage, n: number, perMs: number): Stage {
  checkLimit(input, 'rateLimit', 'the count', n);
  checkDuration(input, 'rateLimit', perMs);
  /** When each recent item stops counting against the limit. */
  const expiries = new Queue<number>();
  // The clock is asked again after each wait, since timers can fire a little early.
  return pace(input, () => {
    const now = performance.now();
    while (expiries.size > 0 && expiries.peek()! <= now) expiries.shift();
    if (expiries.size >= n) return expiries.peek()! - now;
    expiries.push(now + perMs);
    return undefined;
  });
}

/** `timeToWait` is asked for each item until it answers `undefined`, and the item then passes at once. */
function pace(input: Stage, timeToWait: (hasWaited: boolean) => number | undefined): Stage {
  const timer = new Timer();
  return addStep(input, (value, _, stage) => {
    let hasWaited = false;
    return stage.emit({
      read(wake) {
        if (timer.isSet) return PENDING;
        const ms = timeToWait(hasWaited);
        if (ms === undefined) {
          stage.emit(undefined);
          return value;
        }
        hasWaited = true;
        timer.set(ms, wake);
        return PENDING;
      },
      // Listing inputs, even none, has the core release this at once.
      inputs: [],
      release: () => timer.cancel(),
    });
  });
}
