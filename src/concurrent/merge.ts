import { useResult } from '../adapters/transform';
import { ArraySource } from '../core/chain/arraySource';
import { root, type Stage } from '../core/chain/stage';
import { openAll } from '../sources/open';
import { FlatPool } from './flatPool';
import { hasFailed } from './pool';

export function merge(input: Stage, others: unknown[]): Stage {
  return mergeChains(openAll(input, 'merge', others));
}

/** Reads all the chains at once, one item ahead in each. */
export function mergeChains(chains: Stage[]): Stage {
  const settings = { job: (chain: unknown) => chain, step: useResult, isLast: hasFailed, ordered: false };
  const list = root(new ArraySource(chains), true);
  const pool = new FlatPool(list, { ...settings, concurrency: Infinity, buffer: 1 }, 'merge', chains);
  return root(Object.assign(pool, { isTimed: true }), true);
}
