import type { CleanupOwner } from '../base/cleanup';
import type { Call } from '../base/protocol';
import type { Waiter } from '../waiting/task';
import type { Stage } from './stage';
import type { Stop } from './stop';

/**
 * Produces items. A source never waits: it returns `PENDING` and keeps its position, so one implementation serves sync
 * and async chains. Most sources need only `read`, and `inputs` if they read other chains.
 */
export interface Source {
  /**
   * Returns an item or a sentinel, and is not called again after `DONE` or an error. After returning `PENDING`, the
   * source must make sure that `waiter` is woken. The core may call `read` again before that.
   */
  read(waiter: Waiter, call?: Call): unknown;

  // However a source ends, the core calls these three in this order, and awaits any promise that they return.

  /** Stops the source's own work, such as timers and callbacks, at once. */
  halt?(stop: Stop): unknown;
  /** Frees what the source reads from. An outer source is released after its inner source. */
  release?(stop: Stop): unknown;
  /** Runs after the inputs have closed. It may call user code, since it always runs in the consumer's context. */
  afterInputs?(stop: Stop): unknown;

  /** The chains that this source owns. The core closes them when it closes the source. */
  readonly inputs?: Stage[];
  /** Owned chains that close before the `inputs`, since they may use those as a cursor uses a connection. */
  readonly innerChains?: Stage[];
  /** A chain that this source reads but does not own. */
  readonly borrowed?: Stage;
  /** Receives the clean-up that a stop leaves running in the inputs. */
  readonly cleanupOwner?: CleanupOwner;
  /** The source has ended by itself, and has nothing left to close. */
  readonly isSpent?: boolean;
  /** The source is a placeholder without items, which its stage holds while it is closing. */
  readonly isClosing?: boolean;
  /** The source depends on timers or events, so its chain must let the event loop run. */
  readonly isTimed?: boolean;

  // A bare wrapper, which is a chain with no stages, forwards these to what it wraps. So read them from
  // `origin(stage)`, and not from the stage's own source.

  /** The chain that this source merely forwards to. */
  readonly wraps?: Stage;
  /** The source has nothing to close, like an array, so it stays readable after a chain built on it is closed. */
  readonly staysOpen?: boolean;
  /** The source supports `Call.throws`. */
  readonly acceptsThrow?: boolean;
  /** Forwards a queued `throw()` before its turn, since the read in flight may be waiting for exactly that. */
  throwAhead?(call: Call): void;
}
