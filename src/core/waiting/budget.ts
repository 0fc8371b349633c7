// Keeps a chain whose source is always ready from starving the timers and events that it depends on.
import { now } from '../base/host';
import { PENDING } from '../base/protocol';
import { Timer } from '../base/timer';

type Sleeper = { wake(): void };

const HALF_SLICE = 5;
const LONGEST_STRIDE = 16;

/**
 * Counts a chain's reads, and checks the clock every few reads. Half way through a time slice it sets a probe timer. If
 * that has not fired by the end of the slice, the chain pauses. Elapsed time alone would prove nothing, since the chain
 * may have been idle or the clock may be fake.
 */
export class Budget {
  /** The reads between clock checks. It grows while reads are quick, since a check costs as much as several. */
  #stride = 1;
  readsLeft = 1;
  /** The waiters that are paused until the event loop's next turn. */
  paused: Set<Sleeper> | undefined = undefined;
  #lastCheckAt = 0;
  /** When this half of the slice began. */
  #since: number | undefined = undefined;
  /** The probe timer was set, and the event loop is not known to have run since. */
  #isProbing = false;
  #hasEnded = false;
  readonly #probe = new Timer(false);
  readonly #turn = new Timer();

  /** Counts a read, and returns whether the chain must pause before it. */
  isSpent(): boolean {
    return --this.readsLeft <= 0 && (this.paused !== undefined || this.#checkClock());
  }

  /** This is a separate method so that `isSpent` stays small enough to be inlined. */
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
        // The waiter that used up this slice is woken last, or it would use up the next one too.
        paused.delete(waiter);
        for (const each of paused.add(waiter)) each.wake();
      });
    }
    this.paused.add(waiter);
    return PENDING;
  }

  /** Called when the chain's timed source has ended. */
  end(): void {
    this.#hasEnded = true;
    this.endRequest();
  }

  /** Called when a request has ended. If the chain has ended too, it must leave no timer behind. */
  endRequest(): void {
    if (this.#hasEnded) this.#probe.cancel();
  }

  #startSlice(): void {
    this.#since = undefined;
    this.#isProbing = false;
    this.#probe.cancel();
  }
}
