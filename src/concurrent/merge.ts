import { useResult } from '../adapters/transform';
import { DONE, SKIP } from '../core/base/protocol';
import { ArraySource } from '../core/chain/arraySource';
import { root, type Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';
import { openAll } from '../sources/open';
import { FlatPool } from './flatPool';
import { hasFailed } from './pool';

export function merge(input: Stage, others: unknown[]): Stage {
  return mergeChains(openAll(input, 'merge', others));
}

export function combineLatest(input: Stage, others: unknown[]): Stage {
  const chains = openAll(input, 'combineLatest', others);
  const latest: unknown[] = chains.map(() => SKIP);
  let missing = chains.length;
  return addStep(mergeChains(chains.map(numbered)), (pair, _, stage) => {
    const [at, value] = pair as [number, unknown];
    if (value === DONE) return stage.takeNoMore();
    if (latest[at] === SKIP) missing--;
    latest[at] = value;
    return missing > 0 ? SKIP : latest.slice();
  });
}

/** Yields `[at, item]` for each item, or `[at, DONE]` if the chain is empty. */
function numbered(chain: Stage, at: number): Stage {
  const stage: Stage = addStep(chain, (value) => [at, value]);
  return stage.withFlush(() => new ArraySource(stage.count === 0 ? [[at, DONE]] : []));
}

/** Reads all the chains at once, one item ahead in each. */
function mergeChains(chains: Stage[]): Stage {
  const settings = { job: (chain: unknown) => chain, step: useResult, isLast: hasFailed, ordered: false };
  const list = root(new ArraySource(chains), true);
  const pool = new FlatPool(list, { ...settings, concurrency: Infinity, buffer: 1 }, 'merge', chains);
  return root(Object.assign(pool, { isTimed: true }), true);
}
