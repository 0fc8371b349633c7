// A sample call of every function that starts a chain.
import { EventEmitter } from 'node:events';
import type { Flavour } from './flavours';
import { rangeErrors, typeErrors, type Refusal } from './parameters';

export interface SourceEntry {
  name: string;
  method: string;
  only?: 'sync' | 'async';
  /** `watch` wraps each callback. */
  make(from: Flavour['from'], watch: Flavour['callback']): any;
  gives: unknown[];
  /** It has no end of its own. */
  isEndless?: boolean;
  /** It has nothing to close, so it can be read on after an early exit. */
  staysOpen?: boolean;
  /** Calls of its callback in all, after each pull. */
  calls?: number[];
  /** Lists of arguments that it must refuse. */
  refusals: Refusal[];
}

const nothing = () => undefined;
const childrenOf = (n: number) => (n === 1 ? [2, 3] : n === 2 ? [4] : null);

function walk(order: string, nodes: number[], calls: number[]): SourceEntry {
  const visit = (node: number) => expect.objectContaining({ node });
  return {
    name: `walk (${order})`,
    method: 'walk',
    make: (from, watch) => from.walk(1, watch(childrenOf), { order }),
    gives: nodes.map(visit),
    calls,
    refusals: typeErrors([1], [1, []], [1, nothing, null], [1, nothing, order], [1, nothing, { order: 'in' }]),
  };
}

const ENTRIES: (Omit<SourceEntry, 'name'> | SourceEntry)[] = [
  {
    method: 'range',
    only: 'sync',
    make: (from) => from.range(1, 4),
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
    make: (from) => from.repeat(undefined, 3),
    gives: [undefined, undefined, undefined],
    staysOpen: true,
    refusals: [...rangeErrors(['a', -1], ['a', NaN]), ...typeErrors(['a', 1n])],
  },
  {
    method: 'successors',
    make: (from, watch) =>
      from.successors(
        2,
        watch((n) => (n > 0 ? n - 1 : null)),
      ),
    gives: [2, 1, 0],
    calls: [0, 1, 2, 3],
    refusals: typeErrors([1], [1, 2]),
  },
  walk('pre', [1, 2, 4, 3], [0, 1, 2, 3, 4]),
  walk('post', [4, 2, 3, 1], [3, 3, 4, 4, 4]),
  walk('breadth', [1, 2, 3, 4], [0, 1, 1, 2, 4]),
  {
    method: 'reusable',
    make: (from) => from(from.reusable(() => [1, 2, 3])),
    gives: [1, 2, 3],
    refusals: typeErrors([], [[1]]),
  },
  {
    method: 'defer',
    only: 'async',
    make: (from, watch) => from.defer(watch(() => [1, 2, 3])),
    gives: [1, 2, 3],
    refusals: typeErrors([], [[1]]),
  },
  {
    method: 'channel',
    only: 'async',
    make(from) {
      const [writer, items] = from.channel();
      [1, undefined, 3].forEach(writer.push);
      writer.close();
      return items;
    },
    gives: [1, undefined, 3],
    refusals: [...rangeErrors([{ capacity: 0 }], [{ capacity: NaN }]), ...typeErrors([5], [{ overflow: 'spill' }])],
  },
  {
    method: 'fromEvent',
    only: 'async',
    make(from) {
      const emitter = new EventEmitter();
      const events = from.fromEvent(emitter, 'data');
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
];

export const SOURCES: SourceEntry[] = ENTRIES.map((entry) => ({ name: entry.method, ...entry }));
