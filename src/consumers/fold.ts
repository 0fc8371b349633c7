// Consumers that boil the items down to one value. A consumer is a last stage that gives no items, only its `answer`.
import { ascending, descending, type Compare } from '../collections/order';
import { map } from '../adapters/transform';
import { SKIP } from '../core/base/protocol';
import { hasMethods, type Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import { REDUCE, root, skip, type Stage, type Step } from '../core/chain/stage';
import { addCallback, addKey, addReducer, addStep } from '../core/kit/build';
import { checkFunction, reject } from '../core/kit/checks';
import { relay } from '../sources/open';

const accumulate: Step = (_, result, stage) => {
  stage.answer = result;
  return SKIP;
};

function fold(input: Stage, method: string, reducer: Callback, initial: unknown): Stage {
  return addReducer(input, method, reducer, accumulate).withShortcut(REDUCE).withAnswer(initial);
}

/** `initial` is the list of further arguments, since an explicit `undefined` counts as a value. */
export function reduce(input: Stage, reducer: Callback, initial: unknown[]): Stage {
  if (initial.length > 0) return fold(input, 'reduce', reducer, initial[0]);
  const stage = fold(input, 'reduce', reducer, SKIP);
  return stage.withFlush(() => {
    if (stage.answer === SKIP) throw new TypeError('reduce: expected an item or an initial value, got neither');
  });
}

export function foldMap(input: Stage, fn: Callback, monoid: { empty: Callback; concat: Callback }): Stage {
  checkFunction(input, 'foldMap', fn);
  if (!hasMethods(monoid, ['empty', 'concat'])) {
    reject(input, TypeError, 'foldMap', 'a monoid with empty() and concat(a, b)', monoid);
  }
  const stage = fold(map(input, fn), 'foldMap', (a, b) => monoid.concat(a, b), undefined);
  // Run as a chain of one item, `empty` is awaited, and its error closes the input, like any other callback.
  const empty = map(root(new ArraySource([0]), input.isAsync), () => monoid.empty());
  stage.emit(relay(addStep(empty, (value) => accumulate(value, value, stage))));
  return stage;
}

export function forEach(input: Stage, fn: Callback): Stage {
  return addCallback(input, 'forEach', fn, skip);
}

export function count(input: Stage): Stage {
  return fold(input, 'count', (total) => total + 1, 0);
}

export function sum(input: Stage): Stage {
  const add: Callback = (total, value) =>
    typeof value === 'number' ? total + value : reject(undefined, TypeError, 'sum', 'each item to be a number', value);
  return fold(input, 'sum', add, 0);
}

export function max(input: Stage): Stage {
  return fold(input, 'max', (best, value) => Math.max(best, toNumber('max', value)), -Infinity);
}

export function min(input: Stage): Stage {
  return fold(input, 'min', (best, value) => Math.min(best, toNumber('min', value)), Infinity);
}

function toNumber(method: string, value: unknown): number {
  const number = typeof value === 'symbol' ? NaN : Number(value ?? 0);
  return number === number ? number : reject(undefined, RangeError, method, 'each item to convert to a number', value);
}

export function maxBy(input: Stage, key: Callback): Stage {
  return firstInOrder(input, 'maxBy', key, descending);
}

export function minBy(input: Stage, key: Callback): Stage {
  return firstInOrder(input, 'minBy', key, ascending);
}

function firstInOrder(input: Stage, method: string, key: Callback, compare: Compare): Stage {
  let bestKey: unknown;
  return addKey(input, method, key, (value, id, stage) => {
    if (stage.count === 1 || compare(id, bestKey) < 0) {
      bestKey = id;
      stage.answer = value;
    }
    return SKIP;
  });
}

export function last(input: Stage): Stage {
  return addStep(input, (value, _, stage) => accumulate(_, value, stage));
}

/** A string built item by item is a tree with a node for each, many times the size of its text. */
const PARTS_PER_JOIN = 1024;

export function join(input: Stage, separator: unknown = ','): Stage {
  const glue = toSeparator(input, separator);
  let parts: string[] = [];

  function joinParts(): void {
    stage.answer += parts.join(glue);
    // The empty part puts a separator before the next item, if there is one.
    parts = [''];
  }

  const stage = addStep(input, (value) => {
    if (parts.push(`${value ?? ''}`) === PARTS_PER_JOIN) joinParts();
    return SKIP;
  });
  return stage.withAnswer('').withFlush(joinParts);
}

function toSeparator(input: Stage, separator: unknown): string {
  try {
    return `${separator}`;
  } catch (cause) {
    return reject(input, TypeError, 'join', 'a separator that converts to a string', separator, { cause });
  }
}
