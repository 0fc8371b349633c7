// The operators of `hiterator/operators`, which are no methods. Each is made inside `pipe`, which closes the input if
// an argument is refused.
import { expand, share, timeWindows } from '../operatorsEntry';
import {
  factory,
  indexed,
  key,
  options,
  otherCallback,
  pool,
  rangeErrors,
  typeErrors,
  type Argument,
  type Refusal,
} from '../parameters';
import { weigh } from '../weigh';
import { adapter, ALL, ONE_EACH, reader, type Model, type Operators } from './entry';
import * as random from './random';
import { named } from './random';
import { add, double, droppingFailures, groups, inAnyOrder, isEven, same, withEachOption } from './shared';
import type { SOURCES } from './sources';

const piped =
  (operator: (...args: any[]) => unknown) =>
  (input: any, ...args: unknown[]) =>
    input.pipe((items) => (operator(...args) as (items: unknown) => unknown)(items));

const noChildren = otherCallback(
  named('none', () => undefined),
  { isFatal: true },
);
const half = otherCallback(named('half', (result) => (weigh(result) > 1 ? [Math.floor(weigh(result) / 2)] : [])));
const itself = otherCallback(named('itself', (item) => item));

const expanded: Model = (items, visit, children, { key } = {}) => {
  const [work, seen, results] = [[...items], new Set(), [] as unknown[]];
  for (const item of work) {
    if (key && seen.has(key(item))) continue;
    seen.add(key?.(item));
    results.push(visit(item, results.length));
    work.push(...(children(results.at(-1), item) ?? []));
  }
  return results;
};

/** `ordered` is no option of `expand`, so it is ignored like any unknown one. */
const unordered = (settings: Argument): Argument => ({
  ...settings,
  refusals: settings.refusals.filter(([value]) => !(value instanceof Object && 'ordered' in value)),
});

/** A sample of `map`, as one of `expand` with no children. The input is read one item further, to merge it with them. */
const asExpand = ({ args: [visit, more], model, ...sample }: ReturnType<typeof reader>) => ({
  ...sample,
  args: [visit, noChildren, unordered(more)],
  readsAhead: 2,
  ...(model && { model: (items) => model(items) }),
});

const windowed: Model = (items, { time, size, lateness = 0, key = () => undefined, initial, reduce }) => {
  const startOf = (item) => Math.floor(time(item) / size) * size + 0;
  const inTime = items.filter((item, at) =>
    items.slice(0, at).every((earlier) => time(earlier) < startOf(item) + size + lateness),
  );
  return groups(inTime, startOf)
    .sort(([a], [b]) => a - b)
    .flatMap(([start, window]) =>
      groups(window, key).map(([id, group]) => ({
        start,
        end: start + size,
        key: id,
        value: group.reduce((value, item) => reduce(value, item), initial(id)),
      })),
    );
};

const NOT_FUNCTIONS = typeErrors(null, 'id');

function windows(more: object): Argument {
  const time = key(named('weigh', (item) => weigh(item)));
  const folding = { initial: otherCallback(named('zero', () => 0)), reduce: otherCallback(named('add', add)) };
  return options(
    { time, size: 2, ...folding, ...more },
    {
      time: typeErrors(undefined, 'at'),
      size: [...rangeErrors(0, -1, NaN, Infinity), ...typeErrors(undefined, '2')],
      lateness: [...rangeErrors(-1, NaN), ...typeErrors(null, '2')],
      key: NOT_FUNCTIONS,
      initial: typeErrors(undefined, 0),
      reduce: typeErrors(undefined, 'sum'),
      onLate: NOT_FUNCTIONS,
    },
  );
}

const ON_LATE = otherCallback(named('ignore', () => {}));

const SHARE_OPTIONS = options(
  { replay: 2, capacity: 1 },
  {
    replay: [...rangeErrors(-1, 1.5, NaN), ...typeErrors(null, '2')],
    capacity: [...rangeErrors(0, 1.5, NaN), ...typeErrors(null, '2')],
    overflow: typeErrors(null, 'spill'),
  },
);

export const OUTSIDE: Operators = {
  share: {
    call: (input, settings) => input.pipe((items) => share(() => items, settings)),
    model: same,
    samples: [adapter([{ ...SHARE_OPTIONS, isOptional: true }], ONE_EACH)],
    random: [],
    isTimed: true,
    hidesSource: true,
  },
  expand: {
    call: piped(expand),
    model: expanded,
    samples: [
      reader([indexed(double), noChildren], 3),
      reader([itself, half, unordered(pool({ concurrency: 2, buffer: 0, key: otherCallback((item) => item) }))], 6, {
        variant: 'children',
        essence: inAnyOrder,
        isPicky: true,
        remembers: true,
      }),
      ...withEachOption(indexed(double)).map(asExpand),
      asExpand(droppingFailures(indexed(double), (items, fn) => items.map(fn))),
    ],
    random: [random.just(itself), random.just(noChildren)],
    isTimed: true,
    keepsArrivals: true,
    queuesItems: true,
  },
  timeWindows: {
    call: piped(timeWindows),
    model: windowed,
    samples: [
      adapter([windows({ onLate: ON_LATE })], [4, 6, ALL]),
      adapter([windows({ lateness: 2, key: otherCallback(isEven) })], [4, 6, 6, ALL], { variant: 'keys' }),
    ],
    random: [random.small.map((lateness) => windows({ lateness, onLate: ON_LATE }))],
    isPicky: true,
  },
};

for (const operator of Object.values(OUTSIDE)) operator.only = 'async';

/** Above, `pipe` closes the shared input as well. Here only `share` can. */
export const OUTSIDE_SOURCES: typeof SOURCES = [
  {
    method: 'share',
    name: 'share (as a source)',
    only: 'async',
    call: (_, ...args) => share(...args),
    // As an argument, it is opened only when it is read.
    open: (shared, from) => from([]).chain(shared),
    args: [factory(() => [1, 2, 3])],
    gives: [1, 2, 3],
    model: () => [1, 2, 3],
    givesSignal: true,
    hidesSource: true,
    refusals: [
      ...typeErrors([], [[1]]),
      ...SHARE_OPTIONS.refusals.map(([value, error]): Refusal => [[() => [], value], error]),
    ],
    isSource: true,
    items: [],
    reads: [],
  },
];
