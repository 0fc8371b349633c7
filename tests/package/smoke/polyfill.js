// Cases for after the polyfill has loaded. Generators go through `from`, since a compiler may have rewritten them.
/* global AsyncIterator */
import { aiter, iter } from 'hiterator';
import { collect, letters, tracked } from './sources.js';

// prettier-ignore
export default {
  'the sync polyfill': [
    () => [
      Iterator.zip([[1, 2], 'ab'[Symbol.iterator]()]).toArray(),
      Iterator.concat([1], [2, 3]).map((n) => n * 2).windows(2).join(';'),
      [...new Set([1, 2]).values().drop(1)],
    ],
    [[[1, 'a'], [2, 'b']], '2,4;4,6', [2]],
  ],
  'the async polyfill': [
    async () => [
      await AsyncIterator.from(letters()).map(async (letter) => letter.toUpperCase()).drop(1).toArray(),
      await collect([1, 2].values().toAsync().flatMap((n) => [n, n]).take(3)),
    ],
    [['B', 'C'], [1, 1, 2]],
  ],
  'the polyfill closes its sources': [
    async () => {
      const log = [];
      Iterator.from(tracked(log)).take(1).toArray();
      await AsyncIterator.from(letters(log)).filter(Boolean).find(Boolean);
      return log;
    },
    ['closed', 'closed'],
  ],
  'the polyfill does not close a source that failed': [
    async () => {
      const log = [];
      const next = async () => (log.push('read') > 1 ? Promise.reject('failed') : { value: 1, done: false });
      const source = { next, return: async () => ({ done: log.push('closed') }) };
      await AsyncIterator.from(source).map(String).toArray().catch((reason) => log.push(reason));
      return log;
    },
    ['read', 'read', 'failed'],
  ],
  'the polyfill stays in strict mode': [
    () => Promise.resolve().then(() => Iterator.prototype.map.call(1, String)).then(() => 'accepted', (error) => error.name),
    'TypeError',
  ],
  'subclasses of the globals': [
    async () => {
      class Ones extends Iterator {
        next() {
          return { value: 1, done: false };
        }
      }
      class Twos extends AsyncIterator {
        async next() {
          return { value: 2, done: false };
        }
      }
      return [new Ones().take(1).toArray(), await new Twos().take(1).toArray()];
    },
    [[1], [2]],
  ],
  'chains are instances of the globals': [
    () => [iter([]) instanceof Iterator, aiter([]) instanceof AsyncIterator],
    [true, true],
  ],
  'other objects gain nothing': [
    () => [{} instanceof Iterator, {} instanceof AsyncIterator, 'map' in {}, 'map' in Function.prototype, `${{}}`],
    [false, false, false, false, '[object Object]'],
  ],
};
