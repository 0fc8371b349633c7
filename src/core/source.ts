import type { Stage } from './stage';

/** There are no more items. */
export const DONE: unique symbol = Symbol();
/** The item has not arrived yet: ask again once `wake` is called. Only async chains ever see this. */
export const PENDING: unique symbol = Symbol();
/** No item came of this step: carry on. It also marks a slot that holds no item yet. */
export const SKIP: unique symbol = Symbol();

/** The ending of a source that did not fail. One that did keeps a `thrower` in its place. */
export const finished = (): unknown => DONE;

/** Tells an item from the three signals, which no user can get hold of. */
export function isItem(value: unknown): boolean {
  return typeof value !== 'symbol' || (value !== DONE && value !== PENDING && value !== SKIP);
}

/** Says "ask again". Calling it needlessly is harmless, but never call it during a `read`. */
export type Wake = () => void;

/** What a caller of `next`, `throw` or `return` says to a generator, and what the generator says back. */
export interface Call {
  sent: unknown;
  returned: unknown;
  /** Set when `sent` is an error to throw into the generator. */
  throws?: boolean;
}

/**
 * Where items come from. A source never waits: it answers `PENDING` and keeps its place,
 * which lets one implementation serve sync and async chains.
 */
export interface Source {
  /** Gives an item or a signal. It is not called again after `DONE` or an error. */
  read(wake: Wake, call?: Call): unknown;
  /** The chains that it reads. The core closes them however this source ends. */
  inputs?: Stage[];
  /** Frees anything else, however this source ends. A promise that it returns is awaited. */
  release?(call?: Call): unknown;
  /** It has nothing to close, like an array, so it can be read on after a chain built on it is closed. */
  staysOpen?: boolean;
  /** It honours `Call.throws`. */
  acceptsThrow?: boolean;
  /** Passes on the throw that the next read will ask for, since the read in flight may wait for nothing else. */
  throwAhead?(call: Call): void;
}
