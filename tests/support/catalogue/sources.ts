// The functions on `iter` and `aiter`. They have no input, so each sample says what it gives.
import { EventEmitter } from 'node:events';
import {
  BAD_CALL_OPTIONS,
  expander,
  factory,
  fields,
  fresh,
  indexed,
  onDiscard,
  options,
  otherCallback,
  plain,
  rangeErrors,
  signal,
  typeErrors,
  type Argument,
  type Refusal,
} from '../parameters';
import { nameOf, TICK, type Entry, type Sample } from './entry';
import { LIMITER, RETRY } from './shared';

interface SourceSample extends Omit<Sample, 'reads'> {
  method: string;
  /** Its items. For one that `isConsumer`, which gives a promise and no chain, that promise's value. */
  gives: any;
  /** Calls of its indexed callback in all, after each pull. */
  calls?: number[];
  /** Lists of arguments that it must refuse. */
  refusals: Refusal[];
}

const nothing = () => undefined;
const childrenOf = (n: number) => (n === 1 ? [2, 3] : n === 2 ? [4] : null);

function channel(args: Argument[], variant?: string): SourceSample {
  return {
    method: 'channel',
    variant,
    only: 'async',
    args,
    open([writer, items]) {
      [1, undefined, 3].forEach(writer.push);
      writer.close();
      return items;
    },
    gives: [1, undefined, 3],
    refusals: [
      ...rangeErrors([{ capacity: 0 }], [{ capacity: NaN }]),
      ...typeErrors([5], [{ overflow: 'spill' }], [{ onDiscard: 'log' }]),
    ],
  };
}

function walk(order: string, nodes: number[], calls: number[]): SourceSample {
  const visit = (node: number) => expect.objectContaining({ node });
  return {
    method: 'walk',
    variant: order,
    args: [plain(1), expander(childrenOf), plain({ order })],
    gives: nodes.map(visit),
    calls,
    refusals: typeErrors([1], [1, []], [1, nothing, null], [1, nothing, order], [1, nothing, { order: 'in' }]),
  };
}

/** Lists of arguments that are good up to the options. */
function badOptions(args: unknown[], refusalsByField: Record<string, Refusal[]>): Refusal[] {
  return options({}, refusalsByField).refusals.map(([value, error]) => [[...args, value], error]);
}

const CALL_OPTIONS = [
  { variant: 'retried', values: { retry: RETRY }, isFlaky: true },
  { variant: 'limited', values: { limiter: LIMITER, timeout: 100 * TICK, signal }, isFlaky: false },
];

const SAMPLES: SourceSample[] = [
  {
    method: 'range',
    only: 'sync',
    args: [plain(1), plain(4)],
    gives: [1, 2, 3],
    staysOpen: true,
    refusals: [
      ...rangeErrors([NaN], [NaN, 1], [0, 1, 0], [0, 1, NaN], [Infinity, 0]),
      ...typeErrors([], ['3'], [0, null], [0, 1, '1'], [1n]),
    ],
  },
  {
    method: 'repeat',
    only: 'sync',
    args: [plain(undefined), plain(3)],
    gives: [undefined, undefined, undefined],
    staysOpen: true,
    refusals: [...rangeErrors(['a', -1], ['a', NaN]), ...typeErrors(['a', 1n])],
  },
  {
    method: 'successors',
    args: [plain(2), indexed((n) => (n > 0 ? n - 1 : null))],
    gives: [2, 1, 0],
    calls: [0, 1, 2, 3],
    refusals: typeErrors([1], [1, 2]),
  },
  walk('pre', [1, 2, 4, 3], [0, 1, 2, 3, 4]),
  walk('post', [4, 2, 3, 1], [3, 3, 4, 4, 4]),
  walk('breadth', [1, 2, 3, 4], [0, 1, 1, 2, 4]),
  {
    method: 'reusable',
    args: [factory(() => [1, 2, 3])],
    // As an argument, it is opened only when it is read.
    open: (iterable, from) => from([]).chain(iterable),
    gives: [1, 2, 3],
    refusals: typeErrors([], [[1]]),
  },
  {
    method: 'defer',
    only: 'async',
    givesSignal: true,
    args: [factory(() => [1, 2, 3])],
    gives: [1, 2, 3],
    refusals: typeErrors([], [[1]]),
  },
  {
    method: 'defer',
    variant: 'retried',
    only: 'async',
    givesSignal: true,
    args: [factory(() => [1, 2, 3], { isFlaky: true }), fields({ retry: RETRY })],
    gives: [1, 2, 3],
    refusals: badOptions([nothing], { retry: BAD_CALL_OPTIONS.retry }),
  },
  ...CALL_OPTIONS.flatMap(({ variant, values, isFlaky }): SourceSample[] => [
    {
      method: 'paginate',
      variant,
      only: 'async',
      args: [
        indexed((cursor = 0) => cursor + 1, { isFlaky }),
        otherCallback((page) => (page < 3 ? page : null)),
        fields(values),
      ],
      gives: [1, 2, 3],
      calls: [1, 2, 3, 3],
      givesSignal: true,
      refusals: [...typeErrors([], [1, nothing], [nothing]), ...badOptions([nothing, nothing], BAD_CALL_OPTIONS)],
    },
    {
      method: 'attempt',
      variant,
      only: 'async',
      isConsumer: true,
      args: [otherCallback(() => 'answer', { isFlaky }), fields({ ...values, cost: 2 })],
      gives: 'answer',
      refusals: [
        ...typeErrors([], [1]),
        ...badOptions([nothing], {
          ...BAD_CALL_OPTIONS,
          cost: [...rangeErrors(-1, NaN), ...typeErrors(null, nothing)],
        }),
      ],
    },
  ]),
  channel([]),
  channel([fields({ onDiscard })], 'onDiscard'),
  {
    method: 'fromEvent',
    only: 'async',
    args: [fresh(() => new EventEmitter()), plain('data'), fields({ signal })],
    open(events, _, [emitter]) {
      for (const value of [1, undefined, 3]) emitter.emit('data', value);
      return events;
    },
    gives: [1, undefined, 3],
    isEndless: true,
    refusals: [
      ...rangeErrors([new EventTarget(), 'data', { capacity: -1 }]),
      ...typeErrors(
        [{}, 'data'],
        [new EventTarget()],
        [new EventTarget(), 'data', { overflow: 'wait' }],
        [new EventTarget(), 'data', { signal: {} }],
      ),
    ],
  },
  {
    method: 'fromEvent',
    variant: 'endOn',
    only: 'async',
    args: [fresh(() => new EventEmitter()), plain('data'), plain({ endOn: 'end' })],
    open(events, _, [emitter]) {
      for (const value of [1, undefined, 3]) emitter.emit('data', value);
      emitter.emit('end');
      return events;
    },
    gives: [1, undefined, 3],
    refusals: badOptions([new EventTarget(), 'data'], { endOn: typeErrors(null, 1, ['end', 1], [['end']]) }),
  },
];

export const SOURCES: (Entry & SourceSample)[] = SAMPLES.map((sample) => ({
  ...sample,
  name: nameOf(sample.method, sample.variant),
  model: () => sample.gives,
  isSource: true,
  items: [],
  reads: [],
}));
