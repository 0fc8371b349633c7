import { ArraySource } from '../core/arraySource';
import { addKey, addStep } from '../core/build';
import { checkFunction } from '../core/checks';
import { SKIP } from '../core/source';
import { pass, root, type Stage, type Step } from '../core/stage';
import type { Callback } from '../core/values';
import { openAll, relay } from '../sources/open';
import { listBag, SameValueSet, type Bag } from './bag';
import { keepIf } from './filter';

const dropIf: Step = (value, found) => (found ? SKIP : value);

export function intersection(input: Stage, other: unknown, isSame: Callback | undefined): Stage {
  return matchAgainst(input, 'intersection', other, isSame, keepIf);
}

export function difference(input: Stage, other: unknown, isSame: Callback | undefined): Stage {
  return matchAgainst(input, 'difference', other, isSame, dropIf);
}

export function symmetricDifference(input: Stage, other: unknown, isSame: Callback | undefined): Stage {
  const method = 'symmetricDifference';
  const otherItems: unknown[] = [];
  const rest = root(new ArraySource(otherItems), input.isAsync);
  const [unmatched, matched] = withoutLeftItems(rest, method, isSame);
  const step: Step = (value, found) => {
    if (found) matched.add(value);
    return found ? SKIP : value;
  };
  return matchAgainst(input, method, other, isSame, step, otherItems).withFlush(() => relay(unmatched));
}

export function union(input: Stage, other: unknown, isSame: Callback | undefined): Stage {
  const [unmatched, seen] = withoutLeftItems(openOther(input, 'union', other, isSame), 'union', isSame);
  return addStep(input, (value) => {
    seen.add(value);
    return value;
  })
    .withInputs([unmatched])
    .withFlush(() => relay(unmatched));
}

function openOther(input: Stage, method: string, other: unknown, isSame: Callback | undefined): Stage {
  const right = openAll(input, method, [other])[1];
  if (isSame !== undefined) checkFunction(addStep(input, pass).withInputs([right]), method, isSame);
  return right;
}

/** Reads all of `other` at the first pull, then tells `step` whether each item has a match there. */
function matchAgainst(
  input: Stage,
  method: string,
  other: unknown,
  isSame: Callback | undefined,
  step: Step,
  copy?: unknown[],
): Stage {
  const right = openOther(input, method, other, isSame);
  const [stage, bag] = addSearch(input, method, isSame, step);
  const filling = addStep(right, (value) => {
    bag.add(value);
    copy?.push(value);
    return SKIP;
  });
  stage.emit(relay(filling));
  return stage;
}

/** The items of `right` that match nothing in the bag, which is for the left side to fill. */
function withoutLeftItems(right: Stage, method: string, isSame: Callback | undefined): [Stage, Bag] {
  return addSearch(right, method, isSame && ((rightItem, leftItem) => isSame(leftItem, rightItem)), dropIf);
}

function addSearch(input: Stage, method: string, isSame: Callback | undefined, step: Step): [Stage, Bag] {
  const bag = isSame ? listBag(isSame, () => stage) : new SameValueSet();
  const stage: Stage = addKey(input, method, (value) => bag.has(value), step);
  return [stage, bag];
}
