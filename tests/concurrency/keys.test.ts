import fc from 'fast-check';
import { aiter, tuple } from '../../src';
import { Lanes } from '../../src/concurrent/lanes';
import { settle, useFakeTime } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { forAll } from '../support/property';
import { METHODS, recorded, runAll } from './support/calls';
import { endless, sleep, upTo } from './support/sources';

useFakeTime();

describe('serialBy', () => {
  test("with Buffer keys, as Kafka gives, an account's events run in order", async () => {
    const messages = Object.entries({ open: 30, pay: 20, close: 10 }).map(([event, ms]) => ({
      key: Buffer.from('account-1'),
      event,
      ms,
    }));
    const handled: string[] = [];
    const handle = ({ event, ms }) => sleep(ms).then(() => handled.push(event));
    await settle(aiter(messages).forEach(handle, { concurrency: 3, serialBy: (message) => message.key }));
    expect(handled).toStrictEqual(['open', 'pay', 'close']);
  });

  const reused = Buffer.alloc(1);
  test.each([
    ['tuples', (n) => tuple('eu', n), [0, 0, 10, 10]],
    ['dates', (n) => new Date(n), [0, 0, 10, 10]],
    ['the contents of one reused Buffer', (n) => reused.fill(n), [0, 0, 10, 10]],
    ['plain arrays, by identity', (n) => [n], [0, 0, 0, 0]],
  ])('tells keys apart that are %s', async (_, keyOf: (n: number) => unknown, starts) => {
    const { fn, calls } = recorded(() => sleep(10));
    await settle(aiter(upTo(4)).forEach(fn, { concurrency: 4, serialBy: (n) => keyOf(n % 2) }));
    expect(calls.map(({ start }) => start)).toStrictEqual(starts);
  });

  test('remembers a key only while it is in use', () => {
    const lanes = new Lanes(2);
    const id = lanes.idOf(tuple('eu', 1));
    for (const entry of ['first', 'second']) lanes.enter(id, entry);
    const isKnownAfterLeaving = () => (lanes.leave(id), lanes.find(tuple('eu', 1)) === id);
    expect([isKnownAfterLeaving(), isKnownAfterLeaving()]).toStrictEqual([true, false]);
  });
});

describe('perKey', () => {
  test.each(METHODS)('%s runs that many items of a key at once', async (method) => {
    const { fn, calls } = recorded(() => sleep(10));
    await settle(runAll(method, aiter(upTo(5)), fn, { concurrency: 5, serialBy: () => 'host', perKey: 2 }));
    expect(calls.map(({ start }) => start)).toStrictEqual([0, 0, 10, 10, 20]);
  });

  test("keeps both limits, and starts a key's items in order", () => {
    const upToFour = fc.integer({ min: 1, max: 4 });
    const items = fc.array(fc.record({ key: fc.nat(2), ms: fc.nat(3), gap: fc.nat(2) }), { size: 'medium' });
    return forAll(fc.tuple(items, upToFour, upToFour, fc.boolean()), 100, async (input) => {
      const [list, concurrency, perKey, ordered] = input;
      const running: number[] = [];
      const started: number[][] = [[], [], []];
      async function run({ key, ms }, index) {
        started[key].push(index);
        expect(running.push(key)).toBeLessThanOrEqual(concurrency);
        expect(running.filter((other) => other === key).length).toBeLessThanOrEqual(perKey);
        if (ms) await sleep(ms);
        running.splice(running.indexOf(key), 1);
      }
      const chain = aiter(list)
        .tap(({ gap }) => gap && sleep(gap))
        .map(run, { concurrency, perKey, ordered, serialBy: ({ key }) => tuple(key) });
      expect(await settle(chain.count())).toMatchObject({ value: list.length });
      expect(started).toStrictEqual([0, 1, 2].map((key) => upTo(list.length).filter((at) => list[at].key === key)));
    });
  });

  test.each([
    [{ serialBy: String, perKey: 0 }, RangeError, 'perKey'],
    [{ serialBy: String, perKey: '2' }, TypeError, 'perKey'],
    [{ perKey: 2 }, TypeError, 'serialBy'],
  ])('%j is refused', (options: any, Type, name) => {
    const source = endless();
    const call = () => aiter(source).map(raise, options);
    expect(call).toThrow(Type);
    expect(source.closes).toBe(1);
    expect(call).toThrow(`map: expected ${name} to be`);
  });
});
