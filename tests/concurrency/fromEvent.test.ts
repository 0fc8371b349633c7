import { EventEmitter, getEventListeners } from 'node:events';
import { aiter } from '../../src';
import { timeline, useFakeTime } from '../support/fakeTime';

useFakeTime();

const boom = new Error('boom');

describe.each([
  ['EventEmitter', () => new EventEmitter(), (target, event) => target.emit(event.type, event, 'ignored')],
  ['EventTarget', () => new EventTarget(), (target, event) => target.dispatchEvent(event)],
])('on an %s', (_, createTarget, emit) => {
  let target;
  beforeEach(() => void (target = createTarget()));
  const listeners = () => ['tick', 'error'].flatMap((type) => getEventListeners(target, type));

  function tick(): Event {
    const event = new Event('tick');
    emit(target, event);
    return event;
  }

  test('gives the events from the call on, and stops listening when left', async () => {
    tick();
    const events = aiter.fromEvent(target, 'tick');
    const sent = [tick(), tick()];
    emit(target, new Event('other'));
    sent.push(tick());
    const received = await events.take(3).toArray();
    expect(received.map((event: any) => sent.indexOf(event))).toEqual([0, 1, 2]);
    expect(listeners()).toEqual([]);
  });

  test('stops listening when closed before the first pull', async () => {
    const events = aiter.fromEvent(target, 'tick');
    expect(listeners()).not.toEqual([]);
    await events.return();
    expect(listeners()).toEqual([]);
  });

  test('by default, overflow stops the listening and fails after the queued events', async () => {
    const events = aiter.fromEvent(target, 'tick', { capacity: 1 });
    const [first] = [tick(), tick()];
    expect(listeners()).toEqual([]);
    expect((await events.next()).value).toBe(first);
    await expect(events.next()).rejects.toThrow(/fromEvent.*capacity/);
  });

  test.each([
    ['drop-newest', 0],
    ['drop-oldest', 2],
  ])("overflow: '%s' keeps event %i", async (overflow: any, kept) => {
    const events = aiter.fromEvent(target, 'tick', { capacity: 1, overflow });
    const sent = [tick(), tick(), tick()];
    expect(await events.first()).toBe(sent[kept]);
  });

  test('an abort stops the listening at once, and fails after the queued events', async () => {
    const controller = new AbortController();
    const events = aiter.fromEvent(target, 'tick', { signal: controller.signal });
    const first = tick();
    controller.abort(boom);
    expect([listeners(), getEventListeners(controller.signal, 'abort')]).toEqual([[], []]);
    expect(await timeline(events)).toEqual([
      [0, first],
      [0, boom],
    ]);
  });

  test('never listens if the signal is already aborted', async () => {
    const events = aiter.fromEvent(target, 'tick', { signal: AbortSignal.abort(boom) });
    expect(listeners()).toEqual([]);
    await expect(events.next()).rejects.toBe(boom);
  });
});

test("an emitter's 'error' fails the chain after the queued events", async () => {
  const emitter = new EventEmitter();
  const events = aiter.fromEvent(emitter, 'tick');
  emitter.emit('tick', 1);
  emitter.emit('error', boom);
  expect(emitter.eventNames()).toEqual([]);
  expect(await timeline(events)).toEqual([
    [0, 1],
    [0, boom],
  ]);
});

test("'error' events are items when they are what was asked for", async () => {
  const emitter = new EventEmitter();
  const errors = aiter.fromEvent(emitter, 'error');
  emitter.emit('error', 1);
  emitter.emit('error', 2);
  expect(await errors.take(2).toArray()).toEqual([1, 2]);
});

test("an EventTarget's 'error' is an event like any other", async () => {
  const target = new EventTarget();
  const events = aiter.fromEvent<Event>(target, 'tick');
  target.dispatchEvent(new Event('error'));
  target.dispatchEvent(new Event('tick'));
  expect((await events.first())!.type).toBe('tick');
});
