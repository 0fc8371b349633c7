import { transferCleanup, PendingCleanup, type CleanupOwner } from '../base/cleanup';
import { PENDING } from '../base/protocol';
import type { Stage } from '../chain/stage';
import { beforeFinally, type Stop } from '../chain/stop';
import { PromiseWatch } from '../waiting/promiseWatch';
import { close, type Target } from './close';

/**
 * Closes the targets on behalf of `stage`. If that takes time and the stop awaits clean-up, the stage holds a
 * placeholder source meanwhile, so that the next pull or close waits too. That pull throws if `outcome(closing)`
 * rejects.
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
      // This closing may leave more clean-up running after the later stop has begun.
      const transferRest = (): void => transferCleanup(stage.state, later.cleanupOwner);
      const rest = watch.inFlight?.then(transferRest, transferRest) ?? transferRest();
      return later.awaitsCleanup ? rest : later.leave(rest);
    },
  });
  return closing;
}

/** Closes `input` with an `'abandon'`. Records what is left running, for a finite `awaitClose(ms)` downstream only. */
export function giveUpOn(input: Stage, stop: Stop): void {
  const cleanupOwner: CleanupOwner = (stop.cleanupOwner = { cleanup: undefined });
  stop.leave(close([input], stop));
  transferCleanup(
    { cleanup: cleanupOwner.cleanup && new PendingCleanup(cleanupOwner.cleanup.ended(true), true) },
    input.state,
  );
}
