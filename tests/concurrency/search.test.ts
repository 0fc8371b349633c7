// `find`, `some` and `every` with options.
import { aiter } from '../../src';
import { raise } from '../support/outcomes';
import { recorded, work } from './support/calls';
import { settle, useFakeTime } from '../support/fakeTime';
import { endless, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');

/** Each item is how long its test takes. */
const answering = (answer: (ms: number) => unknown) =>
  recorded((ms, signal) => work(ms, signal).then(() => answer(ms)));

test('find gives the first match in order, and stops only the work after a match', async () => {
  const { fn, calls } = answering(() => true);
  expect(await settle(aiter([30, 10, 50, 1]).find(fn, { concurrency: 3 }))).toMatchObject({ value: 30, time: 30 });
  expect(calls.map(({ end }) => end)).toEqual([30, 10, 10]);
});

test('find waits for the earlier items to say no', async () => {
  const { fn } = answering((ms) => ms === 10);
  expect(await settle(aiter([30, 10]).find(fn, { concurrency: 2 }))).toMatchObject({ value: 10, time: 30 });
});

test.each([
  [[30, 10], { value: 30 }],
  [[10, 5], { reason: boom }],
])('find has the outcome of the plain call when a match and an error race: %j', async (items, outcome) => {
  const { fn } = answering((ms) => ms !== 10 || raise(boom));
  expect(await settle(aiter(items).find(fn, { concurrency: 2 }))).toMatchObject(outcome);
});

describe.each([
  ['find', { ordered: false }, true, 10, undefined],
  ['some', {}, true, true, false],
  ['every', {}, false, false, true],
])('%s %j', (method, options, decisive, early, otherwise) => {
  const run = (source, fn) => settle(aiter(source)[method](fn, { concurrency: 3, ...options }));

  test('answers as soon as any item decides, and aborts the others', async () => {
    const { fn, calls } = answering(() => decisive);
    expect(await run([30, 10, 50, 1], fn)).toEqual({ status: 'fulfilled', value: early, time: 10 });
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false, true]);
  });

  test.each([[[]], [[30, 10, 50, 1]]])('has its other answer when none of %j decides', async (items) => {
    expect(await run(items, answering(() => !decisive).fn)).toMatchObject({ status: 'fulfilled', value: otherwise });
  });

  test('awaits the other callbacks, ignores their errors, and closes the source', async () => {
    const source = endless();
    const outcome = await run(source, (n) => (n === 1 ? decisive : sleep(20).then(() => raise(boom))));
    expect([outcome.status, outcome.time, source.closes]).toEqual(['fulfilled', 20, 1]);
  });

  test('fails with an error that comes before the answer', async () => {
    const { fn } = answering((ms) => (ms === 10 ? raise(boom) : decisive));
    expect(await run([30, 10], fn)).toMatchObject({ reason: boom, time: 10 });
  });
});

test('an item that is undefined can decide', async () => {
  expect(await aiter([undefined]).some(() => 'yes', { concurrency: 2 })).toBe(true);
  expect(await aiter([undefined]).every(() => 0, { concurrency: 2 })).toBe(false);
});
