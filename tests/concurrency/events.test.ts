// `endOn` and `combineLatest`.
import { EventEmitter, getEventListeners } from 'node:events';
import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { at, endless, idleAfter } from './support/sources';

useFakeTime();

const boom = new Error('boom');

describe('endOn', () => {
  const listenersOf = (target) => ['message', 'close', 'error'].flatMap((type) => getEventListeners(target, type));

  test.each(['close', 'error'])("ends a WebSocket's messages at %p, after those that are queued", async (last) => {
    const socket = new EventTarget();
    const { signal } = new AbortController();
    const messages = aiter.fromEvent(socket, 'message', { endOn: ['close', 'error'], signal });
    for (const type of ['message', 'message', last, 'message']) socket.dispatchEvent(new Event(type));
    expect([listenersOf(socket), getEventListeners(signal, 'abort')]).toStrictEqual([[], []]);
    expect(await messages.map(({ type }) => type).toArray()).toStrictEqual(['message', 'message']);
  });

  test.each(['close', Symbol('close'), 'error'])('%p wakes a reader that is waiting', async (endOn) => {
    const emitter = new EventEmitter();
    const outcome = watch(aiter.fromEvent(emitter, 'message', { endOn }).count());
    await advance(10);
    emitter.emit(endOn, boom);
    await advance();
    expect([outcome, emitter.eventNames()]).toStrictEqual([{ status: 'fulfilled', value: 0, time: 10 }, []]);
  });

  test("does not hide an emitter's error that comes before it", async () => {
    const emitter = new EventEmitter();
    const messages = aiter.fromEvent(emitter, 'message', { endOn: 'close' });
    emitter.emit('error', boom);
    emitter.emit('close');
    await expect(messages.count()).rejects.toBe(boom);
  });

  test('may be the type itself, which then gives one event', async () => {
    const emitter = new EventEmitter();
    const messages = aiter.fromEvent(emitter, 'message', { endOn: 'message' });
    for (const n of [1, 2]) emitter.emit('message', n);
    expect(await messages.toArray()).toStrictEqual([1]);
  });

  test('leaves no listener after an early exit, or when it is refused', async () => {
    const socket = new EventTarget();
    await aiter.fromEvent(socket, 'message', { endOn: 'close' }).return();
    expect(() => aiter.fromEvent(socket, 'message', { endOn: ['close', null!] })).toThrow(/endOn/);
    expect(listenersOf(socket)).toStrictEqual([]);
  });
});

describe('combineLatest', () => {
  test('gives a new tuple at each item once all have given one, until all have ended', async () => {
    const chain = aiter(at([10, 20, 50])).combineLatest(at([30]), at([5, 40], 70));
    const events = watch(chain.map((tuple) => [performance.now(), tuple]).toArray());
    await advance(100);
    expect(events.value).toStrictEqual([
      [30, [20, 30, 5]],
      [40, [20, 30, 40]],
      [50, [50, 30, 40]],
    ]);
    expect(events.time).toBe(70);
  });

  test('a reader that changes a tuple spoils no later one', async () => {
    const chain = aiter(at([10, 20])).combineLatest([undefined]);
    expect((await settle(chain.map((tuple) => tuple.splice(0)).toArray())).value).toStrictEqual([
      [10, undefined],
      [20, undefined],
    ]);
  });

  test.each([0, 1, 2])('ends when source %i ends with no item, and closes the others', async (position) => {
    const others = [idleAfter(1), idleAfter()];
    const [first, ...rest] = [...others.slice(0, position), at([], 10), ...others.slice(position)];
    const outcome = await settle(
      aiter(first)
        .combineLatest(...rest)
        .toArray(),
    );
    expect(outcome).toStrictEqual({ status: 'fulfilled', value: [], time: 10 });
    expect(others.map(({ closes }) => closes)).toStrictEqual([1, 1]);
  });

  test('an empty source ends it beside one that is endless and always ready', async () => {
    const source = endless();
    expect([await aiter(source).combineLatest([]).count(), source.closes]).toStrictEqual([0, 1]);
  });

  test('an error comes after the tuples before it, and closes the others', async () => {
    const other = idleAfter('a');
    const failing = aiter(at([10, 20])).tap((time) => time === 20 && raise(boom));
    expect(await timeline(failing.combineLatest(other))).toStrictEqual([
      [10, [10, 'a']],
      [20, boom],
    ]);
    expect(other.closes).toBe(1);
  });

  test('with no others, gives tuples of one', async () => {
    expect(await aiter([1, 2]).combineLatest().toArray()).toStrictEqual([[1], [2]]);
  });
});
