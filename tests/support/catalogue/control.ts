// Adapters that leave the items alone, and change how a chain is shared, closed or recovered.
import { builder, factory, options, otherCallback, positive, rangeErrors } from '../parameters';
import { adapter, ONE_EACH, talker, type Operators } from './entry';
import * as random from './random';
import { named } from './random';
import { double, same } from './shared';

function* pairUp(items: Iterable<unknown>) {
  for (const value of items) yield [value, value];
}

/** A custom operator for arrays and for chains of either kind. */
const operator = named('pairUp', (items: any) =>
  items[Symbol.asyncIterator] ? items.map((value) => [value, value]) : pairUp(items),
);

const cleanUp = otherCallback(
  named('nothing', () => {}),
  { isCalledAtEnd: true },
);
const CAPACITY = options({ capacity: 2 }, { capacity: rangeErrors(0, NaN) });

export const CONTROL: Operators = {
  catch: {
    model: same,
    samples: [talker([factory(() => [7, 8])], ONE_EACH)],
    random: [random.fewItems.map((items) => factory(named(`recover with ${items}`, () => items)))],
    absorbs: 'source',
  },
  pipe: {
    model: (items, ...fns) => fns.reduce((input, fn) => [...fn(input)], items),
    samples: [talker([builder((items) => items.map(double)), builder((items) => items)], ONE_EACH)],
    random: [random.constant(operator)],
  },
  finally: { model: same, samples: [talker([cleanUp], ONE_EACH)], random: [random.just(cleanUp)] },
  byRef: { model: same, samples: [talker([], ONE_EACH)], random: [], leavesOpen: true, staysOpen: true },
  peekable: { model: same, samples: [talker([], ONE_EACH)], random: [] },
  tee: {
    model: same,
    samples: [
      adapter([], ONE_EACH),
      adapter([positive(3)], ONE_EACH, { variant: 'three' }),
      adapter([positive(2), CAPACITY], ONE_EACH, { variant: 'capacity', only: 'async' }),
    ],
    random: [random.size],
    open([first, ...rest]) {
      for (const copy of rest) copy.return();
      return first;
    },
  },
  cache: {
    model: same,
    samples: [adapter([], ONE_EACH)],
    random: [],
    open: (replay, from) => from(replay),
    leavesOpen: true,
    remembers: true,
  },
  toAsyncIterator: { model: same, samples: [talker([], ONE_EACH)], random: [], only: 'sync', isBareWrapper: true },
};
