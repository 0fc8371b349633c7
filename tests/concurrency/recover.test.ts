import { aiter } from '../../src';
import { settle, timeline, useFakeTime } from '../support/fakeTime';
import { pullAll, raise } from '../support/outcomes';
import { recorded, work } from './support/calls';
import { endless, failingAfter, never, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');
const failOn1 = (n: any) => (n === 1 ? raise(boom) : n);

test.each([
  ['throws', failOn1],
  ['rejects', async (n) => failOn1(n)],
])("the result takes the place of an item that %s, in the items' order", async (_, fn) => {
  const recover = jest.fn(() => sleep(10).then(() => 'dead letter'));
  const events = await timeline(aiter([0, 1, 2]).map(fn, { concurrency: 3, recover }));
  expect(events.join(' ')).toBe('0,0 10,dead letter 10,2');
  expect(recover.mock.calls).toStrictEqual([[boom, 1, 1]]);
});

test.each([undefined, null, false])('%p is a result too', async (result) => {
  const chain = aiter([0, 1]).map(failOn1, { recover: () => result });
  expect(await chain.toArray()).toStrictEqual([0, result]);
});

test('it is called after the last attempt, outside the timeout', async () => {
  const { fn, calls } = recorded(never);
  const recover = (error: any) => sleep(50).then(() => error.name);
  const chain = aiter([0]).map(fn, { timeout: 10, retry: { times: 1, delay: 5 }, recover });
  expect([await timeline(chain), calls.length]).toStrictEqual([[[75, 'TimeoutError']], 2]);
});

test('the next item of the key waits for it', async () => {
  const { fn, calls } = recorded(failOn1);
  await timeline(aiter([1, 2]).map(fn, { concurrency: 2, serialBy: () => 'key', recover: () => sleep(10) }));
  expect(calls[1].start).toBe(10);
});

test('its own error fails the chain', async () => {
  const other = new Error('other');
  const chain = aiter(upTo(3)).map(failOn1, { recover: () => Promise.reject(other) });
  expect(await pullAll(chain)).toStrictEqual({ items: [0], error: other });
});

test("it hears neither the source's error nor the chain's own abort", async () => {
  const recover = jest.fn();
  const slow = (n, _, signal) => work(10 * n, signal);
  const failing = aiter(failingAfter([1], boom)).map(slow, { concurrency: 2, ordered: false, recover });
  expect((await settle(failing.toArray())).reason).toBe(boom);
  expect((await settle(aiter(upTo(9)).map(slow, { concurrency: 3, recover }).first())).status).toBe('fulfilled');
  expect(recover).not.toHaveBeenCalled();
});

test.each([[{ recover: 'none' }], [{ recover: String, onError: String }]])('%p is refused', (options: any) => {
  const source = endless();
  expect(() => aiter(source).map(String, options)).toThrow(/^map: expected .*recover/);
  expect(source.closes).toBe(1);
});
