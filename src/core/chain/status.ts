import { OPEN, SHUT, type Stage } from './stage';

/** Whether the chain is known to have nothing more to yield. It reads nothing to find out. */
export function isDone(chain: Stage): boolean {
  let stage = chain;
  while (stage.intake === OPEN && !stage.source && !stage.flush) stage = stage.parent!;
  return stage.intake === SHUT && (!stage.source || !!stage.source.isClosing);
}

/** Whether the chain was never pulled. A pull leaves `tail` set. A consumer clears that, but leaves `cursor` set. */
export function isUnread({ state }: Stage): boolean {
  return state.tail === undefined && state.cursor === 0;
}
