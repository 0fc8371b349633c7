// Programs written for iterator-helper 1.3.4 must run here after a change of import.
import * as theirs from 'iterator-helper';
import * as ours from '../../src';
import { SYNC } from '../support/flavours';

type Program = (library: any) => unknown;

const USERS = [
  { id: 1, team: 'red' },
  { id: 2, team: 'blue' },
  { id: 3, team: 'red' },
];
const isEven = (n: number) => n % 2 === 0;

function* numbers() {
  yield* [3, 1, 4, 1, 5];
}

async function* asyncNumbers() {
  yield* numbers();
}

function* echo() {
  const first = yield 'ready';
  const second = yield `got ${first}`;
  return `ended with ${second}`;
}

function rangeClass({ HIterator }: any): any {
  return class Range extends HIterator {
    position = 0;
    step = 1;
    constructor(readonly stop: number) {
      super();
    }
    next() {
      return { done: this.position >= this.stop, value: (this.position += this.step) - this.step };
    }
  };
}

/** Each takes a function that starts a chain over `numbers()`, and one that makes another source. */
const CHAINS: Record<string, (start: () => any, other: (items: unknown[]) => unknown) => unknown> = {
  'map, filter, drop, take': (start) =>
    start()
      .map((n) => n + 1)
      .filter(isEven)
      .drop(1)
      .take(2)
      .toArray(),
  'cycle, asIndexedPairs': (start) => start().cycle().asIndexedPairs().toArray(7),
  flatMap: (start, other) =>
    start()
      .flatMap((n) => other([n, -n]))
      .toArray(),
  'takeWhile, dropWhile': (start) =>
    start()
      .dropWhile((n) => n > 2)
      .takeWhile((n) => n < 5)
      .toArray(),
  fuse: (start) =>
    start()
      .map((n) => (n === 4 ? null : n))
      .fuse()
      .toArray(),
  'chain, zip': (start, other) =>
    start()
      .chain(other([9]))
      .zip(other([...'abcdefg']))
      .toArray(),
  intersection: (start, other) =>
    start()
      .intersection(other([1, 5]))
      .toArray(),
  difference: (start, other) =>
    start()
      .difference(other(USERS), (n, user) => n === user.id)
      .toArray(),
  symmetricDifference: (start, other) =>
    start()
      .symmetricDifference(other([1, 2, 2]))
      .toArray(),
  searches: (start) =>
    Promise.all(['find', 'findIndex', 'some', 'every', 'partition'].map((name) => start()[name](isEven))),
  summaries: (start) => Promise.all([start().count(), start().max(), start().min(), start().join('-')]),
  reduce: (start) => Promise.all([start().reduce((a, b) => a * b), start().reduce((a, b) => a + b, '')]),
  grouping: (start) => Promise.all([start().groupBy((n) => n % 2), start().toIndexedItems(isEven)]),
};

const PROGRAMS: Record<string, Program> = {
  range: ({ iter }) => [[3], [-3], [5, 2], [0, 10, 4], [0, 3, -1]].map((args) => iter.range(...args).toArray()),
  repeat: ({ iter }) => [iter.repeat('a', 2).toArray(), iter.repeat('a').take(3).toArray()],
  'max of mixed items': ({ iter }) => [iter(['7', null, true]).max(), iter([]).max(), iter([false, 2]).min()],
  'a subclass': (library) => new (rangeClass(library))(7).filter(isEven).toArray(),
  'the class and from': ({ HIterator }) => [...new HIterator(numbers()), ...HIterator.from(new Set([1]))],
  toAsyncIterator: ({ iter }) =>
    iter(USERS)
      .toAsyncIterator()
      .map(async ({ id }) => id)
      .toArray(),
  wrap: ({ wrap }) => wrap(numbers)().take(2).toArray(),
  awrap: ({ awrap }) =>
    awrap(asyncNumbers)()
      .filter(async (n) => n > 3)
      .toArray(),
  'talking to a generator': ({ iter }) => {
    const chain = iter(echo())
      .map((text) => text.toUpperCase())
      .take(5);
    return [chain.next(), chain.next('a'), chain.next('b')];
  },
};

for (const [name, program] of Object.entries(CHAINS)) {
  const toAsync = async function* (items: unknown[]) {
    yield* items;
  };
  PROGRAMS[name] = ({ iter }) =>
    program(
      () => iter(numbers()),
      (items) => items,
    );
  PROGRAMS[`${name}, async`] = ({ aiter }) => program(() => aiter(asyncNumbers()), toAsync);
}

test.each(Object.keys(PROGRAMS))('the same result from both: %s', async (name) => {
  expect(await PROGRAMS[name](ours)).toStrictEqual(await PROGRAMS[name](theirs));
});

test('every export and method of theirs is here', () => {
  expect(Object.keys(ours)).toEqual(expect.arrayContaining(Object.keys(theirs)));
  for (const name of ['HIterator', 'HAsyncIterator']) {
    const methodsOf = (library: object) => Object.getOwnPropertyNames(library[name].prototype);
    expect(methodsOf(ours)).toEqual(expect.arrayContaining(methodsOf(theirs)));
  }
});

function afterUsing(use: (source: unknown) => unknown) {
  const source = SYNC.probe([1, 2, 3]);
  use(source.iterator);
  return source;
}

function outcomeOf(program: Program, library: unknown): unknown {
  try {
    return program(library);
  } catch (error: any) {
    return error.name;
  }
}

// Their other two faults, a hang on an empty cycle and quadratic set operations, cannot be run side by side.
// See groupAndOrder.test.ts and ../laws/scale.test.ts.
test.each<[string, Program, unknown, unknown]>([
  ['an early exit closes the source', ({ iter }) => afterUsing((source) => iter(source).find(isEven)).closes, 0, 1],
  ['take reads no item too many', ({ iter }) => afterUsing((source) => iter(source).take(1).toArray()).reads, 2, 1],
  ['toArray(max) reads no item too many', ({ iter }) => afterUsing((source) => iter(source).toArray(1)).reads, 2, 1],
  [
    'groupBy takes the key "constructor"',
    ({ iter }) => iter([1]).groupBy(() => 'constructor').constructor,
    'TypeError',
    [1],
  ],
  ['iter takes a string', ({ iter }) => iter('ab').toArray(), 'TypeError', ['a', 'b']],
  [
    'flatMap takes strings and plain values',
    ({ iter }) =>
      iter(['ab', 1])
        .flatMap((v) => v)
        .toArray(),
    'TypeError',
    ['ab', 1],
  ],
  [
    'a loop over a subclass can be left',
    (library) => {
      for (const n of new (rangeClass(library))(3)) return n;
    },
    'RangeError',
    0,
  ],
])('fixed here: %s', (_, program, there, here) => {
  expect([outcomeOf(program, theirs), outcomeOf(program, ours)]).toEqual([there, here]);
});
