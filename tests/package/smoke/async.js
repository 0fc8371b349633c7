// Async chains. The cases themselves need nothing but the language.
import { aiter, awrap, HAsyncIterator, iter } from 'hiterator';
import { collect, letters, tracked } from './sources.js';

const upper = async (letter) => letter.toUpperCase();
const silence = () => aiter.channel()[1];

/** The hooks into stack traces that `Error` has, which differ by engine. */
const stackHooks = () =>
  ['prepareStackTrace', 'stackTraceLimit'].flatMap((name) => [Reflect.ownKeys(Error).includes(name), Error[name]]);
const hooksAtStart = stackHooks();

/** What an error shows that it did not before `fail` got it and rejected with it. */
async function gainedBy(fail) {
  const error = Object.assign(new Error('bad'), { code: 1 });
  const show = () => [...Reflect.ownKeys(error).map(String), JSON.stringify(error)];
  const before = show();
  const caught = await fail(error).catch((reason) => reason);
  return caught === error ? show().filter((part) => !before.includes(part)) : `it rejected with ${caught}`;
}

// prettier-ignore
export default {
  'an async chain': [
    () => aiter(letters()).map(upper).filter((letter) => letter !== 'B').flatMap((letter) => [letter, letter]).join(''),
    'AACC',
  ],
  'for await reads a chain, and break closes it': [
    async () => {
      const log = [];
      for await (const letter of aiter(letters(log)).map(upper)) if (log.push(letter)) break;
      return [log, await collect(iter([1, 2]).toAsyncIterator())];
    },
    [['A', 'closed'], [1, 2]],
  ],
  'for await reads what cache and reusable give': [
    async () => [await collect(aiter(letters()).cache()), await collect(aiter.reusable(letters))],
    [['a', 'b', 'c'], ['a', 'b', 'c']],
  ],
  'aiter reads what cache gives': [() => aiter(aiter(letters()).cache()).join(''), 'abc'],
  'an async chain is an object': [() => aiter([]) instanceof Object, true],
  'an async subclass': [
    () => {
      class Ones extends HAsyncIterator {
        async next() {
          return { value: 1, done: false };
        }
      }
      return collect(new Ones().take(2));
    },
    [1, 1],
  ],
  disposal: [
    async () => {
      const log = [];
      const [items, asyncItems] = [iter(tracked(log)), aiter(tracked(log))];
      items.next();
      await asyncItems.next();
      items[Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
      await asyncItems[Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]();
      return log;
    },
    ['closed', 'closed'],
  ],
  'an error closes the source and keeps its identity': [
    async () => {
      const [log, error] = [[], new Error('bad')];
      const caught = await aiter(letters(log)).forEach(() => Promise.reject(error)).catch((reason) => reason);
      return [caught === error, log];
    },
    [true, ['closed']],
  ],
  'an error gains no property': [
    () => Promise.all([
      gainedBy((error) => aiter(letters()).map(() => Promise.reject(error)).toArray()),
      gainedBy((error) => aiter(letters()).filter(() => { throw error; }).next()),
      gainedBy((error) => collect(aiter({ next: () => Promise.reject(error) }).map(upper))),
    ]),
    [[], [], []],
  ],
  'async sources': [
    () => Promise.all([
      aiter(Promise.resolve([Promise.resolve(1)])).toArray(),
      aiter.successors(1, async (n) => (n < 2 ? 2 : null)).toArray(),
      awrap(letters)().zip('xy').flat().join(''),
    ]),
    [[1], [1, 2], 'axby'],
  ],
  'a channel': [
    () => {
      const [writer, items] = aiter.channel();
      Promise.all([writer.push(1), writer.push(2)]).then(() => writer.close());
      return items.prefetch(2).toArray();
    },
    [1, 2],
  ],
  merge: [() => aiter(letters()).merge(letters()).sort().join(''), 'aabbcc'],
  'a concurrent map': [
    () => aiter(letters()).map(async (letter, index, signal) => `${letter}${index}${signal.aborted}`, { concurrency: 2 }).join(),
    'a0false,b1false,c2false',
    'AbortController',
  ],
  'an error gains no property in a concurrent map': [
    async () => {
      const failing = (error) => (_letter, _index, signal) => Promise.reject(signal.aborted || error);
      return gainedBy((error) => aiter(letters()).map(failing(error), { concurrency: 2 }).toArray());
    },
    [],
    'AbortController',
  ],
  'a break from a concurrent map leaves the hooks of Error as they were': [
    async () => {
      // The later calls are still running at the break.
      const stall = (letter, index, signal) => new Promise((resolve) => {
        signal.addEventListener('abort', resolve);
        if (index === 0) resolve(letter);
      });
      const seen = [];
      for await (const letter of aiter('abc').map(stall, { concurrency: 3 })) if (seen.push(letter)) break;
      return [seen, stackHooks().map((part, at) => part === hooksAtStart[at])];
    },
    [['a'], [true, true, true, true]],
    'AbortController',
  ],
  'a timeout': [
    () => silence().timeout(5).first().catch((error) => (error.name === 'TimeoutError' ? 'timed out' : `${error}`)),
    'timed out',
    'setTimeout',
  ],
  'batches and pauses': [
    () => aiter(letters()).delay(1).rateLimit(2, 5).batch(2, 1e4).toArray(),
    [['a', 'b'], ['c']],
    'setTimeout',
  ],
  debounce: [() => aiter(letters()).debounce(1e4).toArray(), ['c'], 'setTimeout'],
  'a tee with a capacity': [
    () => Promise.all(aiter(letters()).tee(2, { capacity: 1 }).map((copy) => copy.join(''))),
    ['abc', 'abc'],
  ],
  'a limiter': [
    () => {
      const limiter = aiter.limiter(1, 2);
      return aiter(letters()).tap(() => limiter.wait()).count();
    },
    3,
    'setTimeout',
  ],
  'retry, timeout and serialBy': [
    () => {
      let attempts = 0;
      const flaky = (letter, _index, signal) => (attempts++ % 2 && !signal.aborted ? letter : Promise.reject(new Error('busy')));
      const options = { concurrency: 2, serialBy: () => 0, timeout: 1e4, retry: { times: 1, delay: 1 } };
      return aiter(letters()).map(flaky, options).join('');
    },
    'abc',
    'AbortController',
  ],
  'a concurrent flatMap and find': [
    () => aiter([1, 2])
      .flatMap((_item, _index, signal) => (signal.aborted ? [] : letters()), { concurrency: 2 })
      .find((letter) => letter > 'a', { concurrency: 2 }),
    'b',
    'AbortController',
  ],
  switchMap: [
    () => aiter(letters()).switchMap((letter, _index, signal) => (letter === 'c' ? [signal.aborted] : silence())).toArray(),
    [false],
    'AbortController',
  ],
  defer: [() => aiter.defer((signal) => [signal.aborted]).toArray(), [false], 'AbortController'],
  toReadableStream: [
    async () => (await aiter(letters()).toReadableStream().getReader().read()).value,
    'a',
    'ReadableStream',
  ],
};
