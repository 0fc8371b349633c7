import { reasonOf } from '../core/base/host';
import { PENDING, SKIP, type Call } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import { pass, root, walkUpstream, type Stage } from '../core/chain/stage';
import { Stop, type How } from '../core/chain/stop';
import { closeFor, giveUpOn } from '../core/closing/closeFor';
import { Background } from '../core/kit/background';
import { addStep } from '../core/kit/build';
import { checkSignal } from '../core/kit/checks';
import { ReadAhead } from '../core/kit/readAhead';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';

export function abortOn(input: Stage, signal: AbortSignal): Stage {
  checkSignal(input, 'abortOn', signal);
  return root(new AbortGuard(input, signal, 'abandon'), true);
}

/** The `signal` option. */
export function withSignal(input: Stage, signal: AbortSignal | undefined): Stage {
  return signal ? root(new AbortGuard(input, signal, 'error'), true) : input;
}

export function takeUntil(input: Stage, signal: AbortSignal): Stage {
  checkSignal(input, 'takeUntil', signal);
  // With a stage in between, even a source that has `staysOpen` yields nothing after the abort.
  return root(new AbortGuard(addStep(input, pass), signal, 'exit'), true);
}

/** On abort, closes its input as `how` says. After an `'exit'` it ends. Otherwise it throws the signal's reason. */
class AbortGuard extends Background {
  readonly isTimed = true;
  readonly followers = new Set<(abort: Stop) => void>();
  #stop: Stop | undefined;

  constructor(
    readonly input: Stage,
    readonly signal: AbortSignal,
    readonly how: How,
  ) {
    super([input]);
    if (signal.aborted) this.#abort();
    else signal.addEventListener('abort', this.#abort);
  }

  protected give(waiter: Waiter, call?: Call): unknown {
    const stop = this.#stop;
    if (stop?.how === 'exit') return pull(this.input, waiter);
    if (stop) {
      if (stop.awaitsCleanup && pull(this.input, waiter) === PENDING) return PENDING;
      throw stop;
    }
    // An abort during the read takes priority over the read's item or error.
    try {
      const value = pull(this.input, waiter, call);
      if (!this.#stop) return value;
    } catch (thrown) {
      if (!this.#stop) throw thrown;
    }
    return SKIP;
  }

  override halt(stop: Stop): unknown {
    this.signal.removeEventListener('abort', this.#abort);
    return super.halt(stop);
  }

  readonly #abort = (): void => {
    const stop = (this.#stop = new Stop(this.how, reasonOf(this.signal)));
    stop.context = this.consumer && this.latestPull.task.context;
    this.signal.removeEventListener('abort', this.#abort);
    this.attempt(() =>
      stop.awaitsCleanup ? void closeFor(this.input, this.inputs, stop) : giveUpOn(this.input, stop),
    );
    // A guard that was never read has not contributed to any follower's work, so it does not notify them.
    if (this.consumer && this.how !== 'exit') for (const follower of this.followers) follower(stop);
  };
}

/** The sources that may catch an error from upstream, so that it does not fail the chain. */
export const errorCatchers = new WeakSet<Source>();

/**
 * Calls `follower` on an upstream abort that will fail `chain`, for a reader that is too busy to pull and find out.
 * `mayHoldItems` says that an operator in between may hold items, which come before the error. Returns a function that
 * unsubscribes.
 */
export function followAborts(chain: Stage, follower: (abort: Stop, mayHoldItems: boolean) => void): () => void {
  const removers: (() => void)[] = [];
  let hasPassedBuffer = false;
  walkUpstream(chain, ({ source }) => {
    const mayHoldItems = (hasPassedBuffer ||= source instanceof ReadAhead);
    if (source instanceof AbortGuard) {
      const tell = (abort: Stop): void => follower(abort, mayHoldItems);
      source.followers.add(tell);
      removers.push(() => source.followers.delete(tell));
    }
    return !errorCatchers.has(source!);
  });
  return () => removers.forEach((remove) => remove());
}
