import { transferCleanup, PendingCleanup, type CleanupOwner } from '../base/cleanup';
import { PENDING } from '../base/protocol';
import type { Stage } from '../chain/stage';
import { beforeFinally, type Stop } from '../chain/stop';
import { PromiseWatch } from '../waiting/promiseWatch';
import { close, type Target } from './close';

/**
 * Closes the targets on behalf of `stage`. If that takes time, and the stop is patient, a source stands in on the stage
 * meanwhile, so that whoever pulls or closes it next waits too. That pull then gets what `outcome` makes of the closing.
 */
export function closeFor(
  stage: Stage,
  targets: Target[],
  stop: Stop,
  outcome = (closing: Promise<void>) => closing,
): Promise<void> | undefined {
  if (stop.awaitsCleanup) stop.cleanupOwner = stage.state;
  stop.precedesFinally = stage.isAsync && beforeFinally.has(stage.state);
  const closing = close(targets, stop);
  if (!closing || !stop.awaitsCleanup) return closing;
  const watch = new PromiseWatch();
  watch.start(outcome(closing));
  stage.emit({
    isClosing: true,
    read: (waiter) => (watch.poll(waiter) === PENDING ? PENDING : stage.emit(undefined)),
    halt: (later) => stop.forward(later),
    release(later) {
      // The closing may leave more behind after the later stop has begun.
      const transferRest = (): void => transferCleanup(stage.state, later.cleanupOwner);
      const rest = watch.inFlight?.then(transferRest, transferRest) ?? transferRest();
      return later.awaitsCleanup ? rest : later.leave(rest);
    },
  });
  return closing;
}

/** Closes `input` with an `'abandon'`, and notes all that goes on meanwhile for an `awaitClose(ms)` downstream. */
export function giveUpOn(input: Stage, stop: Stop): void {
  const cleanupOwner: CleanupOwner = (stop.cleanupOwner = { cleanup: undefined });
  stop.leave(close([input], stop));
  transferCleanup(
    { cleanup: cleanupOwner.cleanup && new PendingCleanup(cleanupOwner.cleanup.ended(true), true) },
    input.state,
  );
}
