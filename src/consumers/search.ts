// Consumers that stop, and so close the chain, as soon as they know the answer.
import { drop } from '../adapters/slice';
import { SKIP } from '../core/base/protocol';
import { sameValueZero, type Callback } from '../core/base/values';
import type { Stage, Step } from '../core/chain/stage';
import { addPredicate, addStep } from '../core/kit/build';
import { checkNoCallback, reject, toCount } from '../core/kit/checks';

export function answer(stage: Stage, value: unknown): typeof SKIP {
  return stage.withAnswer(value).takeNoMore();
}

const findStep: Step = (value, passed, stage) => (passed ? answer(stage, value) : SKIP);

export function find(input: Stage, predicate: Callback): Stage {
  return addPredicate(input, 'find', predicate, findStep);
}

export function findIndex(input: Stage, predicate: Callback): Stage {
  return addPredicate(input, 'findIndex', predicate, (_, passed, stage) =>
    passed ? answer(stage, stage.count - 1) : SKIP,
  ).withAnswer(-1);
}

export function some(input: Stage, predicate: Callback): Stage {
  return addPredicate(input, 'some', predicate, (_, passed, stage) => (passed ? answer(stage, true) : SKIP)).withAnswer(
    false,
  );
}

export function every(input: Stage, predicate: Callback): Stage {
  return addPredicate(input, 'every', predicate, (_, passed, stage) =>
    passed ? SKIP : answer(stage, false),
  ).withAnswer(true);
}

export function includes(input: Stage, sought: unknown, skipped = 0): Stage {
  if (typeof skipped !== 'number' || skipped !== Math.trunc(skipped)) {
    reject(input, TypeError, 'includes', 'an integer count of items to skip', skipped);
  }
  const rest = drop(input, toCount(input, 'includes', skipped));
  return addStep(rest, (value, _, stage) => (sameValueZero(value, sought) ? answer(stage, true) : SKIP)).withAnswer(
    false,
  );
}

export function first(input: Stage, mistake?: unknown): Stage {
  checkNoCallback(input, 'first', mistake, 'find');
  return addStep(input, (value, _, stage) => answer(stage, value));
}

export function nth(input: Stage, n: number): Stage {
  return first(drop(input, toCount(input, 'nth', n)));
}

export function isEmpty(input: Stage, mistake?: unknown): Stage {
  checkNoCallback(input, 'isEmpty', mistake, 'some');
  return every(input, () => false);
}
