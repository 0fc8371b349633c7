// Consumers that reduce the items to one value. A consumer is a last stage that yields nothing and sets its `answer`.
import { filter } from '../adapters/filter';
import { map } from '../adapters/transform';
import { SKIP } from '../core/base/protocol';
import { hasMethods, type Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import { REDUCE, root, skip, type Stage, type Step } from '../core/chain/stage';
import { addCallback, addPredicate, addReducer, addStep } from '../core/kit/build';
import { checkDecider, checkFunction, checkNoCallback, reject } from '../core/kit/checks';
import { relay } from '../sources/open';

const accumulate: Step = (_, result, stage) => {
  stage.answer = result;
  return SKIP;
};

export function fold(input: Stage, method: string, reducer: Callback, initial: unknown): Stage {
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
  // `empty` runs in a chain of one item, so that it is awaited and its error closes the input, like any callback's.
  const empty = map(root(new ArraySource([0]), input.isAsync), () => monoid.empty());
  stage.emit(relay(addStep(empty, (value) => accumulate(value, value, stage))));
  return stage;
}

export function forEach(input: Stage, fn: Callback): Stage {
  return addCallback(input, 'forEach', fn, skip);
}

export function count(input: Stage, predicate: Callback | undefined): Stage {
  return fold(applying(input, 'count', filter, predicate), 'count', (total) => total + 1, 0);
}

export function sum(input: Stage, fn: Callback | undefined): Stage {
  const add: Callback = (total, value, index) => {
    if (typeof value === 'number' && typeof total === 'number') return total + value;
    if (typeof value === 'bigint' && (index === 0 || typeof total === 'bigint')) return BigInt(total) + value;
    return reject(undefined, TypeError, 'sum', 'each item to be a number, or each a BigInt', value);
  };
  return fold(applying(input, 'sum', map, fn), 'sum', add, 0);
}

export function average(input: Stage, fn: Callback | undefined): Stage {
  const add: Callback = (total, value) =>
    typeof value === 'number'
      ? total + value
      : reject(undefined, TypeError, 'average', 'each item to be a number', value);
  const stage = fold(applying(input, 'average', map, fn), 'average', add, 0);
  return stage.withFlush(
    () => void (stage.answer = stage.count > 0 ? (stage.answer as number) / stage.count : undefined),
  );
}

/** Applies a consumer's optional callback through `adapter`. */
function applying(input: Stage, method: string, adapter: typeof map, fn: Callback | undefined): Stage {
  if (fn === undefined) return input;
  checkDecider(input, method, fn);
  return adapter(input, fn);
}

export function last(input: Stage, mistake: unknown): Stage {
  checkNoCallback(input, 'last', mistake, 'findLast');
  return addStep(input, (value, _, stage) => accumulate(_, value, stage));
}

export function findLast(input: Stage, predicate: Callback): Stage {
  return addPredicate(input, 'findLast', predicate, (value, passed, stage) =>
    passed ? accumulate(value, value, stage) : SKIP,
  );
}

/**
 * Items are joined in batches. A string built item by item is a tree with a node for each, many times its text's size.
 */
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
