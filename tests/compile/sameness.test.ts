// The law and property tests run on generated loops too. These add what needs a hand-over, or a callback that meddles.
import fc from 'fast-check';
import { iter } from '../../src';
import { Stage } from '../../src/core/stage';
import { generating } from './support';

const SOURCES = {
  array: (length) => iter(Array.from({ length }, (_, n) => n)),
  range: (length) => iter.range(length),
  set: (length) => iter(new Set(iter.range(length))),
  chained: (length) => iter.range(length).chain([1, 2]),
  iterator: (length, log) => {
    let n = 0;
    return iter({
      next: () => (log.push('read'), n < length ? { value: n++, done: false } : { value: undefined, done: true }),
      return: () => (log.push('closed'), { value: undefined, done: true }),
    });
  },
};

const STAGES = {
  map: (chain, spy) => chain.map((...args) => (spy(args), args[0] + 1)),
  filter: (chain, spy) => chain.filter((...args) => (spy(args), args[0] % 3 > 0)),
  scan: (chain, spy) => chain.scan((...args) => (spy(args), (args[0] + args[1]) % 17), 0),
  dedup: (chain, spy) => chain.dedup((...args) => (spy(args), args[0] >> 1)),
  flatMap: (chain, spy) => chain.flatMap((...args) => (spy(args), args[0] % 4 ? args[0] : [1, 2, 3])),
  indexes: (chain) => chain.asIndexedPairs().map(([index]) => index),
  take: (chain) => chain.take(12),
  drop: (chain) => chain.drop(2),
};

const CONSUMERS = {
  sum: (chain, spy) => chain.reduce((...args) => (spy(args), args[0] + args[1]), 0),
  numberThenText: (chain, spy) => chain.reduce((...args) => (spy(args), args[2] > 4 ? `${args[0]},` : args[1]), 0),
  noInitial: (chain, spy) => chain.reduce((...args) => (spy(args), args[1])),
  find: (chain, spy) => chain.find((...args) => (spy(args), args[1] > 9)),
  toArray: (chain) => chain.toArray(),
  someItems: (chain) => chain.toArray(7),
};

const MEDDLINGS = {
  next: (link) => link.next(),
  close: (link) => link.return(),
  closeFromOutside: (link) => link.zip([]).return(),
  drainSome: (link) => link.map((_, index) => index).toArray(3),
  fail: () => {
    throw new Error('meddled');
  },
};

const nameFrom = (table) => fc.constantFrom(...Object.keys(table));

const scenarios = fc.record({
  source: nameFrom(SOURCES),
  length: fc.nat(30),
  stages: fc.array(nameFrom(STAGES), { maxLength: 5 }),
  consumer: nameFrom(CONSUMERS),
  meddlings: fc.array(fc.record({ atCall: fc.nat(40), link: fc.nat(5), how: nameFrom(MEDDLINGS) }), { maxLength: 4 }),
  probe: fc.nat(4),
});

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return String(error);
  }
}

/** Everything that a user could observe, ending with what each link of the chain has left. */
function trace({ source, length, stages, consumer, meddlings }) {
  const log = [];
  const links = [SOURCES[source](length, log)];
  let calls = 0;
  function spy(args) {
    log.push(args);
    const call = calls++;
    for (const { link, how } of meddlings.filter(({ atCall }) => atCall === call)) {
      const meddle = () => MEDDLINGS[how](links[link % links.length]);
      log.push(how === 'fail' ? meddle() : attempt(meddle));
    }
  }
  for (const stage of stages) links.push(STAGES[stage](links.at(-1), spy));
  log.push(attempt(() => CONSUMERS[consumer](links.at(-1), spy)));
  for (const link of links.reverse()) log.push(attempt(() => link.toArray(2)));
  return log;
}

test('a run that moves to a generated loop cannot be told from one that does not', () => {
  let loops = 0;
  const property = fc.property(scenarios, (scenario) => {
    const { result, texts } = generating(() => trace(scenario), { probe: scenario.probe, heat: 0, cost: 0 });
    loops += texts.length;
    expect(result).toEqual(trace(scenario));
  });
  fc.assert(property, { seed: 6, numRuns: 3000 });
  expect(loops).toBeGreaterThan(1000);
});

test('the steps that the loop does in line equal their plain steps', () => {
  function plainTrace(scenario) {
    const shortcuts = jest.spyOn(Stage.prototype, 'withShortcut').mockReturnThis();
    try {
      return trace(scenario);
    } finally {
      shortcuts.mockRestore();
    }
  }
  // A stage closed from outside in mid-item drops that item on the plain path, which these stages never take.
  const comparable = scenarios.filter(({ meddlings }) => meddlings.every(({ how }) => how !== 'closeFromOutside'));
  const property = fc.property(comparable, (scenario) => {
    expect(trace(scenario)).toEqual(plainTrace(scenario));
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test.each([
  ['grows', (array) => array.length < 3000 && array.push(1)],
  ['shrinks', (array) => array.pop()],
])('an array that %s during the run is read live', (_, change) => {
  function count() {
    const array = new Array(2000).fill(1);
    return iter(array)
      .tap(() => change(array))
      .count();
  }
  const { result, texts } = generating(count, { probe: 1, heat: 0, cost: 0 });
  expect([result, texts.length]).toEqual([count(), 1]);
});

test.each([
  ['a primitive', 7],
  ['null', null],
  ['a promise', Promise.resolve()],
  ['a result with no done', { value: 'kept' }],
  ['a truthy done', { done: 1 }],
])('an iterator that answers with %s is treated the same', (_, odd) => {
  function read() {
    const answers = [{ value: 1, done: false }, odd, { done: true }];
    const close = jest.fn();
    return [attempt(() => iter({ next: () => answers.shift(), return: close }).toArray()), close.mock.calls.length];
  }
  const { result, texts } = generating(read, { probe: 0, heat: 0, cost: 0 });
  expect([result, texts.length]).toEqual([read(), 1]);
});

test('an accumulator may stop being a number in the middle of a long run', () => {
  const fold = () => iter.range(200_000).reduce((total, n) => (n === 100_000 ? 'text' : total), 0);
  const { result, texts } = generating(fold);
  expect([result, texts.length]).toEqual(['text', 1]);
});
