import type { Failure } from './values';

/** Holds the clean-up that stops have left running. It is handed down the chain, to an `awaitClose` if there is one. */
export interface Keeper {
  leftover: Promise<Failure | void> | undefined;
}

export function handOn(from: Keeper, to: Keeper | undefined): void {
  const { leftover } = from;
  if (leftover === undefined) return;
  from.leftover = undefined;
  if (to) to.leftover = Promise.all([to.leftover, leftover]).then(([earlier, later]) => earlier ?? later);
}
