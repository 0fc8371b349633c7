import { checkSignal } from '../core/checks';
import { close } from '../core/close';
import { holdUntil } from '../core/closing';
import { pull } from '../core/pull';
import { PENDING, SKIP, type Call, type Source } from '../core/source';
import { root, walkUpstream, type Stage } from '../core/stage';
import { Stop, type How } from '../core/stop';
import type { Waiter } from '../core/task';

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
  #hasBeenRead = false;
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
    const stop = this.#stop;
    if (stop) {
      if (stop.isPatient && pull(this.inputs[0], waiter) === PENDING) return PENDING;
      throw stop;
    }
    this.#hasBeenRead = true;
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
    const stop = (this.#stop = new Stop(this.how, this.signal.reason));
    this.halt();
    holdUntil(this.inputs[0], stop, close(this.inputs, stop));
    if (this.#hasBeenRead) for (const follower of this.followers) follower(stop);
  };
}

/**
 * Tells `follower` of an abort that will fail `chain`, for a reader that is too busy to pull and find out.
 * Gives a function that ends this.
 */
export function followAborts(chain: Stage, follower: Follower): () => void {
  const guards: AbortGuard[] = [];
  walkUpstream(chain, ({ source }) => {
    if (source instanceof AbortGuard) guards.push(source);
    return !source?.recovers;
  });
  for (const { followers } of guards) followers.add(follower);
  return () => guards.forEach(({ followers }) => followers.delete(follower));
}
