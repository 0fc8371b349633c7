import { checkSignal } from '../core/checks';
import { closeFor } from '../core/closing';
import { reasonOf } from '../core/host';
import { LatestPull } from '../core/latestPull';
import { pull } from '../core/pull';
import { PENDING, SKIP, type Call, type Source } from '../core/source';
import { root, walkUpstream, type Stage } from '../core/stage';
import { Stop, type How } from '../core/stop';
import type { Waiter } from '../core/task';
import { Feed } from './feed';

export function abortOn(input: Stage, signal: AbortSignal): Stage {
  checkSignal(input, 'abortOn', signal);
  return guard(input, signal, 'abandon');
}

/** On abort, closes `input` in the given way, and then fails with the signal's reason. */
export function guard(input: Stage, signal: AbortSignal, how: How): Stage {
  return root(new AbortGuard([input], signal, how), true);
}

type Follower = (stop: Stop) => void;

class AbortGuard implements Source {
  readonly isTimed = true;
  readonly followers = new Set<Follower>();
  readonly #latest = new LatestPull();
  #stop: Stop | undefined;

  constructor(
    readonly inputs: Stage[],
    readonly signal: AbortSignal,
    readonly how: How,
  ) {
    if (signal.aborted) this.#abort();
    else signal.addEventListener('abort', this.#abort);
  }

  read(waiter: Waiter, call?: Call): unknown {
    this.#latest.note(waiter);
    const stop = this.#stop;
    if (stop) {
      if (stop.isPatient && pull(this.inputs[0], waiter) === PENDING) return PENDING;
      throw stop;
    }
    // An abort during the read comes before whatever that gives.
    try {
      const value = pull(this.inputs[0], waiter, call);
      if (!this.#stop) return value;
    } catch (thrown) {
      if (!this.#stop) throw thrown;
    }
    return SKIP;
  }

  halt(): void {
    this.signal.removeEventListener('abort', this.#abort);
  }

  readonly #abort = (): void => {
    const stop = (this.#stop = new Stop(this.how, reasonOf(this.signal)));
    stop.onBehalfOf = this.#latest.waiter && this.#latest.reader;
    this.halt();
    closeFor(this.inputs[0], this.inputs, stop);
    // A guard that was never read has no part yet in what a follower is doing.
    if (this.#latest.waiter) for (const follower of this.followers) follower(stop);
  };
}

/**
 * Tells `follower` of an abort that will fail `chain`, for a reader that is too busy to pull and find out. `isBehindItems`
 * says that an operator on the way may hold items, which come before the error. Gives a function that ends this.
 */
export function followAborts(chain: Stage, follower: (abort: Stop, isBehindItems: boolean) => void): () => void {
  const removers: (() => void)[] = [];
  let hasPassedFeed = false;
  walkUpstream(chain, ({ source }) => {
    const isBehindItems = (hasPassedFeed ||= source instanceof Feed);
    if (source instanceof AbortGuard) {
      const tell: Follower = (abort) => follower(abort, isBehindItems);
      source.followers.add(tell);
      removers.push(() => source.followers.delete(tell));
    }
    return !source?.recovers;
  });
  return () => removers.forEach((remove) => remove());
}
