import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { aiter, HAsyncIterator, HChain, HIterator, iter } from '../../src';
import { ADAPTERS } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { BOTH } from '../support/flavours';
import { DONE, pull } from '../support/outcomes';
import { law } from '../support/trial';

useFakeTime();

class Users extends HChain<string> {}
class Countdown extends HIterator<number> {
  left = 1;
  next() {
    return DONE as IteratorResult<number>;
  }
}

test.each([
  ['HIterator <unread> Array > filter > map', iter(['secret']).filter(Boolean).map(String)],
  ['HIterator <unread> Set > zip', iter(new Set([1])).zip([1])],
  ['HIterator <unread> Generator', iter((function* () {})())],
  ['HIterator <unread> String', new HIterator('secret')],
  ['HIterator <unread> Uint8Array', HIterator.from(Uint8Array.of(1))],
  ['HIterator <unread> Object', iter(Object.assign(Object.create(null), { next: () => DONE }))],
  ['HIterator <unread> range > take > drop', iter(iter.range(3).take(1)).drop(1)],
  ['HAsyncIterator <unread> Readable > lines', aiter(Readable.from([])).lines()],
  ['HAsyncIterator <unread> Promise', aiter(Promise.resolve([]))],
  ['HAsyncIterator <unread> channel', aiter.channel()[1]],
  ['HAsyncIterator <unread> Array > map > prefetch', iter([1]).map(String).toAsyncIterator().prefetch(1)],
  ['Users <unread> Array > unique > take', Users.from(['secret']).unique().take(1)],
  ['Countdown [HIterator] { left: 1 }', new Countdown()],
  ['HIterator <unread> Countdown > map', new Countdown().map(String)],
])('a chain shows itself as %s', (text, chain) => {
  expect(inspect(chain)).toBe(text);
});

test('a long chain is abridged', () => {
  const chain = iter.range(100_000).reduce((items: HIterator) => items.drop(0), iter([]).map(String));
  expect(inspect(chain.take(1))).toMatch(/> Array > map( > drop){3} > \(99994 more\)( > drop){3} > take$/);
});

test('the prototypes can be inspected', () => {
  expect([HIterator, HAsyncIterator, Users].map(({ prototype }) => typeof inspect(prototype))).toEqual(
    Array(3).fill('string'),
  );
});

test.each(BOTH)('the state follows the reading, $name', async ({ from }) => {
  const stateOf = (chain) => /<(\w+)>/.exec(inspect(chain))![1];
  const [array, adapted, failing] = [from([1, 2, 3]), from([1]).map(String), from(['{']).map(JSON.parse)];
  await array.toArray(1);
  await adapted.first();
  await Promise.allSettled([pull(failing)]);
  expect([array, adapted, failing].map(stateOf)).toEqual(['open', 'done', 'done']);
  await array.count();
  expect([array, array.map(String)].map(stateOf)).toEqual(['done', 'done']);
});

law(
  'an adapter shows its name and its state, and that reads nothing',
  ADAPTERS.filter(({ method, open }) => !open && method in HAsyncIterator.prototype),
  async (trial, { method }) => {
    const run = trial();
    const chain = run.start();
    expect(inspect(chain)).toMatch(new RegExp(`^H\\w+ <unread> \\w+ > ${method}$`));
    expect([run.source.reads, run.calls]).toEqual([0, []]);
    await chain.next();
    expect(inspect(chain)).not.toContain('unread');
    await chain.return();
    expect(inspect(chain)).toContain('<done>');
  },
  BOTH,
);
