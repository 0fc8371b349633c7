// A value that is both a promise and an async iterable is read as the iterable, wherever a source is expected.
import { aiter, awrap, HAsyncIterator } from '../../src';
import { CATALOGUE, ALL_SOURCES } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { ASYNC, SLOW_WITH_SYNC_CALLBACKS, type Flavour } from '../support/flavours';
import type { Probe } from '../support/probe';
import { callbacksOf, givesSource, law, provoking, takesSources } from '../support/trial';

useFakeTime();

/** As a list in Stripe's SDK, it resolves to its first page. Awaiting it would run a query of mongoose's, so that is counted. */
function pagedList({ iterator }: Probe, onAwait: () => void) {
  const firstPage = Promise.resolve({ page: 1 });
  return {
    then: (resolve, reject) => (onAwait(), firstPage.then(resolve, reject)),
    [Symbol.asyncIterator]: () => iterator,
  };
}

/** The language itself awaits what an async function returns, so only a sync callback can give such a value. */
const SYNC_CALLBACKS: Flavour = { ...ASYNC, name: 'sync callbacks', callback: (fn) => fn };

law(
  'as an argument, or the result of a callback',
  [...CATALOGUE, ...ALL_SOURCES].filter((entry) => takesSources(entry) || callbacksOf(entry).some(givesSource)),
  async (trial, entry) => {
    const onAwait = jest.fn();
    const expected = await trial(provoking(entry)).run();
    const run = trial({ ...provoking(entry), present: (other) => pagedList(other, onAwait) });
    const { essence = (result) => result } = entry;
    expect(essence(await run.run())).toStrictEqual(essence(expected));
    expect(run.others).not.toStrictEqual([]);
    expect(onAwait).not.toHaveBeenCalled();
  },
  [SYNC_CALLBACKS, SLOW_WITH_SYNC_CALLBACKS],
);

test.each<[string, (list: any) => any]>([
  ['aiter', (list) => aiter(list)],
  ['HAsyncIterator.from', (list) => HAsyncIterator.from(list)],
  ['new HAsyncIterator', (list) => new HAsyncIterator(list)],
  ['awrap', (list) => awrap(() => list)()],
  ['the result of a custom operator', (list) => aiter([]).pipe(() => list)],
])('at the start of a chain: %s', async (_, open) => {
  const onAwait = jest.fn();
  expect(await open(pagedList(ASYNC.probe([1, 2, 3]), onAwait)).toArray()).toStrictEqual([1, 2, 3]);
  expect(onAwait).not.toHaveBeenCalled();
});
