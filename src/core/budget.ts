// Keeps a chain whose source is always ready from starving the timers and events that it depends on.
import { nextTurn, now } from './host';
import { PENDING } from './source';
import type { Waiter } from './task';

/** After this many ms a chain sends a note through the event loop. If that has not come back in as many more, it pauses. */
const HALF_SLICE = 5;
const LONGEST_STRIDE = 16;

// There is one event loop, so all chains share what is known of it.
let lastTurnAt = 0;
let noteSentAt: number | undefined;
export let pausesMade = 0;

/** Records that the event loop is running. */
export function noteTurn(): void {
  lastTurnAt = now();
  noteSentAt = undefined;
}

function isLoopStarved(time: number): boolean {
  // A fake clock can jump either way.
  if (noteSentAt !== undefined) return Math.abs(time - noteSentAt) >= HALF_SLICE;
  if (Math.abs(time - lastTurnAt) >= HALF_SLICE && nextTurn(noteTurn)) noteSentAt = time;
  return false;
}

/** Counts a chain's reads, to look at the clock now and then. */
export class Budget {
  /** Reads from one look to the next. It grows while reads are quick, since a look costs as much as several. */
  stride = 1;
  readsLeft = 1;
  private firstLookAt: number | undefined = undefined;
  private lastLookAt = 0;
  /** Those who wait for the event loop to turn. */
  private paused: Set<Waiter> | undefined = undefined;

  /** Counts a read, and says whether the chain must pause before it. */
  isSpent(): boolean {
    if (this.paused !== undefined) return true;
    if (--this.readsLeft > 0) return false;
    const time = now();
    this.readsLeft = this.stride = time - this.lastLookAt < 1 ? Math.min(2 * this.stride, LONGEST_STRIDE) : 1;
    this.lastLookAt = time;
    return time - (this.firstLookAt ??= time) >= HALF_SLICE && isLoopStarved(time);
  }

  pause(waiter: Waiter): typeof PENDING {
    if (this.paused === undefined) {
      pausesMade++;
      const paused = (this.paused = new Set<Waiter>());
      nextTurn(() => {
        noteTurn();
        this.paused = undefined;
        // The one that spent this slice goes last, or it would spend the next one too.
        paused.delete(waiter);
        for (const each of paused.add(waiter)) each.wake();
      });
    }
    this.paused.add(waiter);
    return PENDING;
  }
}
