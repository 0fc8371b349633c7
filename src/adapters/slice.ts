// Adapters that keep one contiguous range of the items.
import { DONE, SKIP } from '../core/base/protocol';
import { Queue } from '../core/base/queue';
import { isPresent, type Callback } from '../core/base/values';
import { DROP, TAKE, type Stage, type Step } from '../core/chain/stage';
import { addPredicate, addStep } from '../core/kit/build';
import { checkChoice, checkDecider, checkNumber, checkOptions, toCount } from '../core/kit/checks';
import type { TakeWhileOptions } from '../types';
import { asIndexedPairs } from './transform';

const takeStep: Step = (value, _, stage) => {
  if (stage.count >= stage.limit) stage.takeNoMore();
  return value;
};

const dropStep: Step = (value, _, stage) => (stage.count > stage.limit ? value : SKIP);

export function take(input: Stage, limit: number): Stage {
  const stage = addStep(input, takeStep)
    .withShortcut(TAKE)
    .withLimit(toCount(input, 'take', limit));
  if (stage.limit === 0) stage.takeNoMore();
  return stage;
}

export function drop(input: Stage, limit: number): Stage {
  return addStep(input, dropStep)
    .withShortcut(DROP)
    .withLimit(toCount(input, 'drop', limit));
}

export function takeWhile(input: Stage, predicate: Callback, options: TakeWhileOptions = {}): Stage {
  checkOptions(input, 'takeWhile', options);
  const { inclusive = false } = options;
  checkChoice(input, 'takeWhile', 'inclusive', inclusive, [true, false]);
  return addPredicate(input, 'takeWhile', predicate, (value, passed, stage) => {
    if (!passed) stage.takeNoMore();
    return passed || inclusive ? value : SKIP;
  });
}

export function dropWhile(input: Stage, predicate: Callback): Stage {
  checkDecider(input, 'dropWhile', predicate);
  let isDropping: unknown = true;
  const ask: Callback = (value, index) => isDropping && predicate(value, index);
  return addPredicate(input, 'dropWhile', ask, (value, passed) => {
    isDropping = passed;
    return passed ? SKIP : value;
  });
}

export function fuse(input: Stage): Stage {
  return addStep(input, (value, _, stage) => (isPresent(value) ? value : stage.takeNoMore()));
}

export function takeLast(input: Stage, limit: number): Stage {
  const n = toCount(input, 'takeLast', limit);
  if (n === 0) return take(input, 0);
  const held = new Queue();
  return addStep(input, (value) => {
    held.push(value);
    if (held.size > n) held.shift();
    return SKIP;
  }).withFlush(() => ({ read: () => (held.size > 0 ? held.shift() : DONE) }));
}

export function dropLast(input: Stage, limit: number): Stage {
  const n = toCount(input, 'dropLast', limit);
  const held = new Queue();
  return addStep(input, (value) => {
    held.push(value);
    return held.size > n ? held.shift() : SKIP;
  });
}

export function slice(input: Stage, from = 0, to = Infinity): Stage {
  const start = toBound(input, from);
  const end = toBound(input, to);
  if (end === 0 || (start >= end && (start < 0 || end > 0))) return take(input, 0);
  if (end < 0) return dropLast(start < 0 ? takeLast(input, -start) : drop(input, start), -end);
  if (start >= 0) return drop(take(input, end), start);

  // Once `end - start` items have come, all of the last `-start` lie past the end.
  const last = takeLast(asIndexedPairs(take(input, toBound(input, end - start))), -start);
  return addStep(last, (pair) => {
    const [index, value] = pair as [number, unknown];
    return index < end ? value : SKIP;
  });
}

function toBound(input: Stage, bound: number): number {
  checkNumber(input, 'slice', 'each bound to be a number', bound, (n) => !Number.isNaN(n));
  return Math.abs(bound) > Number.MAX_SAFE_INTEGER ? bound * Infinity : Math.trunc(bound);
}
