import type { CleanupOwner } from '../base/cleanup';
import type { Call } from '../base/protocol';
import type { Waiter } from '../waiting/task';
import type { Stage } from './stage';
import type { Stop } from './stop';

/**
 * Where items come from. A source never waits: it answers `PENDING` and keeps its place, which lets one implementation
 * serve sync and async chains. Most sources need only `read`, and `inputs` if they read other chains.
 */
export interface Source {
  /**
   * Gives an item or a signal, and is not called again after `DONE` or an error. After `PENDING` it must see to it
   * that `waiter` is woken. It may be asked again before that.
   */
  read(waiter: Waiter, call?: Call): unknown;

  // However a source ends, the core calls these in this order. It awaits a promise that one of them returns.

  /** Ends the source's own work, such as timers and callbacks, at once. */
  halt?(stop: Stop): unknown;
  /** Frees what the source reads from. An outer source's turn comes when its inner one has been freed. */
  release?(stop: Stop): unknown;
  /** Runs when the inputs have been closed. It may call user code, since it is always in the reader's context. */
  afterInputs?(stop: Stop): unknown;

  /** The chains that it owns. The core closes them with it. */
  readonly inputs?: Stage[];
  /** More of them, which may be using the `inputs` as a cursor uses a connection, and so are closed first. */
  readonly innerChains?: Stage[];
  /** A chain that it reads but does not own. */
  readonly borrowed?: Stage;
  /** Gets what a stop leaves running in the inputs. */
  readonly cleanupOwner?: CleanupOwner;
  /** It has ended by itself, and has nothing left to close. */
  readonly isSpent?: boolean;
  /** It has no items, and only stands in while its stage is being closed. */
  readonly isClosing?: boolean;
  /** It depends on timers or events, so its chain must let the event loop run. */
  readonly isTimed?: boolean;

  // What a bare wrapper lets through. Ask `origin(stage)` for these, not the stage's own source.

  /** It only stands in for this chain. */
  readonly wraps?: Stage;
  /** It has nothing to close, like an array, so it can be read on after a chain built on it is closed. */
  readonly staysOpen?: boolean;
  /** It honours `Call.throws`. */
  readonly acceptsThrow?: boolean;
  /** Passes on the throw that the next read will ask for, since the read in flight may wait for nothing else. */
  throwAhead?(call: Call): void;
}
