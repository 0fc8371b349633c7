// Consumers that compare the chain with another. They read no more of either than the result needs.
import { KeySet } from '../collections/bag';
import { zipLongest } from '../adapters/zip';
import { DONE, PENDING, SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { checkPairCallback } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import { openAll } from '../sources/open';
import { every, isEmpty } from './search';

export function equals(input: Stage, other: unknown, isSame: Callback = Object.is): Stage {
  const pairs = zipLongest(input, [other], 'equals', SKIP);
  checkPairCallback(
    pairs,
    'equals',
    isSame,
    'isSame to take two items (map both sides to their keys, as { key } does elsewhere)',
  );
  return every(pairs, ([a, b]) => a !== SKIP && b !== SKIP && isSame(a, b));
}

export function isSubsetOf(input: Stage, other: unknown): Stage {
  const [part, whole] = openAll(input, 'isSubsetOf', [other]);
  return isEmpty(missingItems(part, whole));
}

export function isSupersetOf(input: Stage, other: unknown): Stage {
  const [whole, part] = openAll(input, 'isSupersetOf', [other]);
  return isEmpty(missingItems(part, whole));
}

export function isDisjointFrom(input: Stage, other: unknown): Stage {
  return isEmpty(commonItems(openAll(input, 'isDisjointFrom', [other])));
}

/** The items of `part` that `whole` lacks. `whole` is read only as far as the item being sought. */
function missingItems(part: Stage, whole: Stage): Stage {
  const seen = new KeySet();
  let sought: unknown = SKIP;

  function read(waiter: Waiter): unknown {
    const isSeeking = sought !== SKIP && !seen.has(sought);
    const value = pull(isSeeking ? whole : part, waiter);
    if (value === PENDING) return PENDING;
    if (value === DONE) return isSeeking ? sought : DONE;
    if (isSeeking) seen.add(value);
    else sought = value;
    return SKIP;
  }
  return root({ inputs: [part, whole], read }, part.isAsync);
}

/** The items that both inputs have. They are read in turns, so either may be endless. */
function commonItems(inputs: Stage[]): Stage {
  const seen = [new KeySet(), new KeySet()];
  let side = 0;
  let reads = 0;
  let isOtherSpent = false;

  function read(waiter: Waiter): unknown {
    const value = pull(inputs[side], waiter);
    if (value === PENDING) return PENDING;
    if (value === DONE) {
      // In the first round, this side was empty.
      if (isOtherSpent || reads < 2) return DONE;
      isOtherSpent = true;
    } else if (seen[1 - side].has(value)) {
      return value;
    } else if (isOtherSpent) {
      return SKIP;
    } else {
      seen[side].add(value);
    }
    reads++;
    side = 1 - side;
    return SKIP;
  }
  return root({ inputs, read }, inputs[0].isAsync);
}
