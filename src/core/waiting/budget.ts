// Keeps a chain whose source is always ready from starving the timers and events that it depends on.
import { now } from '../base/host';
import { PENDING } from '../base/protocol';
import { Timer } from '../base/timer';

type Sleeper = { wake(): void };

const HALF_SLICE = 5;
const LONGEST_STRIDE = 16;

/**
 * Counts a chain's reads, to look at the clock now and then. Half way through a slice it sets a timer, and if that has not
 * fired by the end, the chain pauses. Time alone would prove nothing: the chain may have been idle, or the clock be fake.
 */
export class Budget {
  /** Reads from one look to the next. It grows while reads are quick, since a look costs as much as several. */
  #stride = 1;
  readsLeft = 1;
  /** Those who wait for the event loop to turn. */
  paused: Set<Sleeper> | undefined = undefined;
  #lastCheckAt = 0;
  /** When this half of the slice began. */
  #since: number | undefined = undefined;
  /** The probe was set, and the event loop has not been seen to turn since. */
  #isProbing = false;
  #hasEnded = false;
  readonly #probe = new Timer(false);
  readonly #turn = new Timer();

  /** Counts a read, and says whether the chain must pause before it. */
  isSpent(): boolean {
    return --this.readsLeft <= 0 && (this.paused !== undefined || this.#checkClock());
  }

  /** Looks at the clock. It is a method of its own so that `isSpent` stays small enough to be inlined. */
  #checkClock(): boolean {
    const time = now();
    this.readsLeft = this.#stride = time - this.#lastCheckAt < 1 ? Math.min(this.#stride + 1, LONGEST_STRIDE) : 1;
    this.#lastCheckAt = time;
    if (time - (this.#since ??= time) < HALF_SLICE || !globalThis.setTimeout) return false;
    if (this.#isProbing) return true;
    this.#since = time;
    this.#isProbing = true;
    this.#probe.set(0, () => this.#startSlice());
    return false;
  }

  pause(waiter: Sleeper): typeof PENDING {
    if (this.paused === undefined) {
      const paused = (this.paused = new Set<Sleeper>());
      // `isSpent` sees a pause only when no reads are left.
      this.readsLeft = 0;
      this.#turn.setForNextTurn(() => {
        this.paused = undefined;
        this.#startSlice();
        // The one that spent this slice goes last, or it would spend the next one too.
        paused.delete(waiter);
        for (const each of paused.add(waiter)) each.wake();
      });
    }
    this.paused.add(waiter);
    return PENDING;
  }

  /** Its timed source has ended. */
  end(): void {
    this.#hasEnded = true;
    this.endRequest();
  }

  /** A reader has finished. If the chain has too, it must leave no timer. */
  endRequest(): void {
    if (this.#hasEnded) this.#probe.cancel();
  }

  #startSlice(): void {
    this.#since = undefined;
    this.#isProbing = false;
    this.#probe.cancel();
  }
}
