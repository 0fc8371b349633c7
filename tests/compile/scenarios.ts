// Random chains whose callbacks meddle with them, for comparing a fast path with the plain one.
import fc from 'fast-check';
import { iter } from '../../src';

/** Makes the parts of one scenario, and keeps them for callbacks to meddle with. */
export class World {
  log = [];
  links = [];
  arrays = [];

  link(chain) {
    this.links.push(chain);
    return chain;
  }

  numbers(length) {
    this.arrays.push(Array.from({ length }, (_, n) => n));
    return this.arrays.at(-1);
  }

  array(length) {
    return this.link(iter(this.numbers(length)));
  }

  typed(length) {
    return this.link(iter(Int8Array.from(iter.range(length))));
  }

  iterator(length) {
    let n = 0;
    const next = (...sent) => {
      this.log.push(['read', ...sent]);
      return n < length ? { value: n++, done: false } : { value: 'returned', done: true };
    };
    return this.link(iter({ next, return: () => (this.log.push('closed'), { value: undefined, done: true }) }));
  }

  /** Logs each tuple, and goes on with a number. */
  tuples(zipped) {
    return this.link(zipped).map((tuple) => (this.log.push(tuple), tuple[0] ?? 0));
  }
}

const SOURCES = {
  array: (length, world) => world.array(length),
  typed: (length, world) => world.typed(length),
  range: (length) => iter.range(length),
  set: (length) => iter(new Set(iter.range(length))),
  iterator: (length, world) => world.iterator(length),
  chained: (length, world) => world.array(length >> 1).chain(world.iterator(2), [], world.typed(3), world.array(9)),
  nestedChains: (length, world) => world.link(world.array(length >> 2).chain(world.array(6))).chain(world.array(9)),
  zipped: (length, world) => world.tuples(world.array(length).zip(world.array(20))),
  zippedKinds: (length, world) => world.tuples(world.typed(length).zip(world.iterator(20), world.array(15))),
  zippedLongest: (length, world) => world.tuples(world.array(length).zipLongest(world.array(4), world.iterator(6))),
  zippedWithItself: (length, world) => world.tuples(world.array(length).zip(world.links[0])),
};

const STAGES = {
  map: (chain, spy) => chain.map((...args) => (spy(args), args[0] + 1)),
  filter: (chain, spy) => chain.filter((...args) => (spy(args), args[0] % 3 > 0)),
  scan: (chain, spy) => chain.scan((...args) => (spy(args), (args[0] + args[1]) % 17), 0),
  dedup: (chain, spy) => chain.dedup((...args) => (spy(args), args[0] >> 1)),
  flatMap: (chain, spy) => chain.flatMap((...args) => (spy(args), args[0] % 4 ? args[0] : [1, 2, 3])),
  flatMapKinds: (chain, spy, world) =>
    chain.flatMap((...args) => {
      spy(args);
      const length = args[1] % 4;
      return [() => world.numbers(length), () => world.iterator(length), () => new Set([5])][args[0] % 3]();
    }),
  flat: (chain, _, world) => chain.map((n) => (n % 5 ? world.numbers(n % 3) : n)).flat(),
  chain: (chain, _, world) => chain.chain(world.array(5)),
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
  spread: (chain) => [...chain],
  talk: (chain) => Array.from({ length: 12 }, (_, n) => chain.next(n)),
};

export const MEDDLINGS = {
  next: (link) => link.next(),
  close: (link) => link.return(),
  closeFromOutside: (link) => link.zip([]).return(),
  drainSome: (link) => link.map((_, index) => index).toArray(3),
  drainAll: (link) => link.count(),
  zipSome: (link) => iter.range(2).zip(link.byRef()).toArray(),
  zipAndKeep: (link) => link.zip([1, 2, 3]).toArray(2),
  grow: (_, { arrays }) => arrays.forEach((array) => array.push(1)),
  shrink: (_, { arrays }) => arrays.forEach((array) => array.pop()),
  fail: () => {
    throw new Error('meddled');
  },
};

const nameFrom = (table) => fc.constantFrom(...Object.keys(table));

export const scenarios = fc.record({
  source: nameFrom(SOURCES),
  length: fc.nat(30),
  stages: fc.array(nameFrom(STAGES), { maxLength: 5 }),
  consumer: nameFrom(CONSUMERS),
  meddlings: fc.array(fc.record({ atCall: fc.nat(40), link: fc.nat(9), how: nameFrom(MEDDLINGS) }), { maxLength: 4 }),
  probe: fc.nat(4),
});

export function attempt(action) {
  try {
    return action();
  } catch (error) {
    return String(error);
  }
}

/** Everything that a user could observe, ending with what each link of the chain has left. */
export function trace({ source, length, stages, consumer, meddlings }, consume = CONSUMERS[consumer]) {
  const world = new World();
  const { log, links } = world;
  let calls = 0;
  function spy(args) {
    log.push(args);
    const call = calls++;
    for (const { link, how } of meddlings.filter(({ atCall }) => atCall === call)) {
      const meddle = () => MEDDLINGS[how](links[link % links.length], world);
      log.push(how === 'fail' ? meddle() : attempt(meddle));
    }
  }
  const start = world.link(SOURCES[source](length, world));
  const chain = stages.reduce((input, stage) => world.link(STAGES[stage](input, spy, world)), start);
  log.push(attempt(() => consume(chain, spy)));
  for (const link of [...links].reverse()) log.push(attempt(() => link.toArray(2)));
  return log;
}
