// Cases that make streams, events and signals of their own, for the engines that have them.
import { aiter, HAsyncIterator, iter } from 'hiterator';
import { letters } from './sources.js';

const rootOf = (object) =>
  Object.getPrototypeOf(object) === Object.prototype ? object : rootOf(Object.getPrototypeOf(object));

// prettier-ignore
export default {
  'an async chain is a real iterator': [
    () => Object.getPrototypeOf(HAsyncIterator.prototype) === rootOf(new ReadableStream().values()),
    true,
  ],
  'lines of a web stream': [() => aiter(new Blob(['é\r\n€\nend']).stream()).lines().toArray(), ['é', '€', 'end']],
  'lines in another encoding': [() => iter([Uint8Array.of(0x80)]).lines({ encoding: 'windows-1252' }).first(), '€'],
  'invalid bytes': [
    () => iter([Uint8Array.of(0x61, 0x0a, 0xff)]).lines().catch((error) => [/line \d+/.exec(error.message)[0]]).toArray(),
    ['a', 'line 2'],
  ],
  'a web stream is cancelled': [
    async () => {
      const log = [];
      const stream = new ReadableStream({
        pull: (queue) => queue.enqueue(1),
        cancel: () => void log.push('cancelled'),
      });
      return [await aiter(stream).first(), log];
    },
    [1, ['cancelled']],
  ],
  events: [
    () => {
      const target = new EventTarget();
      const events = aiter.fromEvent(target, 'ping');
      target.dispatchEvent(new Event('ping'));
      return events.map((event) => event.type).first();
    },
    'ping',
  ],
  'an abort': [
    () => {
      const controller = new AbortController();
      const items = aiter(letters()).tap(() => controller.abort('enough')).abortOn(controller.signal);
      return items.toArray().catch((reason) => reason);
    },
    'enough',
  ],
  'a transform that terminates': [
    () => {
      const transform = (n, output) => (n < 2 ? output.enqueue(n) : output.terminate());
      return aiter(iter.range(9)).through(new TransformStream({ transform })).toArray();
    },
    [0, 1],
  ],
  through: [() => aiter(letters()).through(new TextEncoderStream()).lines().toArray(), ['abc']],
};
