import { EventEmitter } from 'node:events';
import { aiter } from '../../src';
import { endless } from './support/sources';

const fn = () => {};

const badOptions: [unknown, ErrorConstructor][] = [
  [null, TypeError],
  [4, TypeError],
  [{ concurrency: '4' }, TypeError],
  [{ concurrency: 0 }, RangeError],
  [{ concurrency: 1.5 }, RangeError],
  [{ concurrency: NaN }, RangeError],
];

const badCalls: [string, unknown[], ErrorConstructor][] = [
  ...['map', 'mapSettled', 'filter'].flatMap((method): any => [
    ...badOptions.map(([options, Type]) => [method, [fn, options], Type]),
    [method, ['fn', { concurrency: 2 }], TypeError],
    [method, [fn, { concurrency: 2, buffer: -1 }], RangeError],
    [method, [fn, { concurrency: 2, ordered: 'no' }], TypeError],
  ]),
  ['prefetch', [], TypeError],
  ['prefetch', [0], RangeError],
  ['merge', [[], 7], TypeError],
  ['batch', [0, 10], RangeError],
  ['batch', [2], TypeError],
  ['rateLimit', [0, 10], RangeError],
  ['rateLimit', [1, -1], RangeError],
  ['delay', ['10'], TypeError],
  ['debounce', [NaN], RangeError],
  ['timeout', [-1], RangeError],
  ['abortOn', [undefined], TypeError],
  ['abortOn', [new AbortController()], TypeError],
];

const messageOf = (method: string) => new RegExp(`^${method}: expected .+, got .+`);

test.each(badCalls)('%s with %j throws at the call, and closes the chain', (method, args, Type) => {
  const source = endless();
  const call = () => aiter(source)[method](...args);
  expect(call).toThrow(Type);
  expect(source).toMatchObject({ reads: 0, closes: 1 });
  expect(call).toThrow(messageOf(method));
});

test.each(badOptions)('forEach with %j rejects, and closes the chain', async (options: any, Type) => {
  const source = endless();
  await expect(aiter(source).forEach(fn, options)).rejects.toThrow(Type);
  expect(source).toMatchObject({ reads: 0, closes: 1 });
});

test.each([null, { capacity: 0 }, { capacity: '1' }, { overflow: 'drop' }])('channel refuses %j', (options: any) => {
  expect(() => aiter.channel(options)).toThrow(messageOf('channel'));
});

test.each([null, { capacity: 0 }, { overflow: 'wait' }, { signal: {} }])('fromEvent refuses %j', (options: any) => {
  const emitter = new EventEmitter();
  expect(() => aiter.fromEvent(emitter, 'tick', options)).toThrow(messageOf('fromEvent'));
  expect(emitter.eventNames()).toEqual([]);
});

test('fromEvent needs a target and an event name', () => {
  expect(() => aiter.fromEvent(null as any, 'tick')).toThrow('an EventTarget or an EventEmitter');
  expect(() => aiter.fromEvent(new EventEmitter(), undefined as any)).toThrow('an event name');
});
