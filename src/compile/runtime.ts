// Everything that the text of a generated loop may refer to, besides its own variables.
import type { Concat } from '../adapters/chain';
import { ArraySource } from '../core/chain/arraySource';
import { bareSource, type Stage } from '../core/chain/stage';
import { TypedArraySource } from './typedArray';

export { flattenResult } from '../adapters/flatten';
export { flow } from '../core/loop/flow';
export { pull } from '../core/loop/pull';
export { DONE, isItem, SKIP } from '../core/base/protocol';
export { isPlainArray } from '../sources/open';

const NO_ITEMS = new ArraySource([]);

/** The source of `input`, if pulling that chain only reads an array by index. Otherwise an empty source. */
export function indexedSource(input: Stage | undefined): ArraySource | TypedArraySource {
  // A loop that is running on the input may hold its position in a variable.
  const source = input && !input.state.isRunning && bareSource(input);
  return source instanceof ArraySource || source instanceof TypedArraySource ? source : NO_ITEMS;
}

/** The nested `chain` call that is being read. */
export function innermostOf(concat: Concat): Concat {
  return concat.path[concat.path.length - 1] ?? concat;
}

/** Hands an array that a loop was flattening to its stage, as if the stage had emitted it. */
export function emitRest(stage: Stage, array: unknown[], position: number): void {
  const rest = new ArraySource(array);
  rest.position = position;
  stage.emit(rest);
}
