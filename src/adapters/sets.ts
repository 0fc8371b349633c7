import { SKIP } from '../core/base/protocol';
import { hasMethod, type Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import { pass, root, type Stage, type Step } from '../core/chain/stage';
import { addKey, addStep } from '../core/kit/build';
import { checkDecider, checkPairCallback, reject } from '../core/kit/checks';
import { openAll, relay } from '../sources/open';
import { keyBag, listBag, KeySet, type Bag } from '../collections/bag';
import { keepIf } from './filter';
import { withKeys, withoutKeys } from './keyed';

/** What makes two items the same: `isSame`, their keys, or `Object.is`. */
type Sameness = Callback | { key: Callback } | undefined;

type Side = 'left' | 'right';

/**
 * Adds a stage that tells `step` whether an item has a match in a bag. The caller fills the bag from the other side.
 */
type AddSearch = (input: Stage, side: Side, step: Step) => [Stage, Bag];

const dropIf: Step = (value, found) => (found ? SKIP : value);

export const intersection = setOperation('intersection', (left, right, addSearch) =>
  matchAgainst(right, addSearch(left, 'left', keepIf)),
);

export const difference = setOperation('difference', (left, right, addSearch) =>
  matchAgainst(right, addSearch(left, 'left', dropIf)),
);

export const symmetricDifference = setOperation('symmetricDifference', (left, right, addSearch) => {
  const rightItems: unknown[] = [];
  const [unmatched, matched] = addSearch(root(new ArraySource(rightItems), left.isAsync), 'right', dropIf);
  const step: Step = (value, found) => {
    if (found) matched.add(value);
    return found ? SKIP : value;
  };
  return matchAgainst(right, addSearch(left, 'left', step), rightItems).withFlush(() => relay(unmatched));
});

export const union = setOperation('union', (left, right, addSearch) => {
  const [unmatched, seen] = addSearch(right, 'right', dropIf);
  return addStep(left, (value) => {
    seen.add(value);
    return value;
  })
    .withInputs([unmatched])
    .withFlush(() => relay(unmatched));
});

/** Builds an operator from `combine`, which does not need to know how items are compared. */
function setOperation(method: string, combine: (left: Stage, right: Stage, addSearch: AddSearch) => Stage) {
  return (input: Stage, other: unknown, sameness: Sameness): Stage => {
    const [left, right] = openAll(input, method, [other]);
    const addSearch: AddSearch = (items, side, step) => {
      const bag = bagFor(sameness, side, () => stage);
      const stage: Stage = addKey(items, method, (value) => bag.has(value), step);
      return [stage, bag];
    };
    if (sameness === undefined) return combine(left, right, addSearch);
    // A bad argument closes both sides.
    const both = addStep(left, pass).withInputs([right]);
    if (typeof sameness === 'function') {
      checkPairCallback(both, method, sameness, 'isSame to take two items (use { key } for a key)');
      return combine(left, right, addSearch);
    }
    if (!hasMethod(sameness, 'key')) reject(both, TypeError, method, 'a function, or { key } with one', sameness);
    const { key } = sameness;
    checkDecider(both, method, key);
    return withoutKeys(combine(withKeys(left, method, key), withKeys(right, method, key), addSearch));
  };
}

function bagFor(sameness: Sameness, side: Side, searcher: () => Stage): Bag {
  if (typeof sameness !== 'function') return sameness ? keyBag() : new KeySet();
  return listBag(side === 'left' ? sameness : (rightItem, leftItem) => sameness(leftItem, rightItem), searcher);
}

/** Reads all of `right` into the search's bag at the first pull. */
function matchAgainst(right: Stage, [search, bag]: [Stage, Bag], copy?: unknown[]): Stage {
  const filling = addStep(right, (value) => {
    bag.add(value);
    copy?.push(value);
    return SKIP;
  });
  search.emit(relay(filling));
  return search;
}
