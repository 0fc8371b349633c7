// The smoke suite that every engine runs. Each case is a function and the JSON that it must give.
/* global AsyncIterator */
import { aiter, HAsyncIterator, HIterator, iter } from 'hiterator';

function* tracked(log) {
  try {
    for (let n = 0; ; n++) yield n;
  } finally {
    log.push('closed');
  }
}

async function* letters() {
  yield* 'abc';
}

export const cases = {
  'a sync chain': [
    () =>
      iter
        .range(10)
        .filter((n) => n % 2)
        .map((n) => n * n)
        .chunks(2)
        .toArray(),
    [[1, 9], [25, 49], [81]],
  ],
  'a long run': [
    () =>
      iter
        .range(1e6)
        .filter((n) => n % 2 === 0)
        .map((n) => n / 2)
        .sum(),
    124999750000,
  ],
  'an early exit closes the source': [
    () => {
      const log = [];
      return [iter(tracked(log)).drop(2).first(), log];
    },
    [2, ['closed']],
  ],
  disposal: [
    async () => {
      const log = [];
      const [items, asyncItems] = [iter(tracked(log)), aiter(tracked(log))];
      items.next();
      await asyncItems.next();
      items[Symbol.dispose]();
      await asyncItems[Symbol.asyncDispose]();
      return log;
    },
    ['closed', 'closed'],
  ],
  'a subclass': [
    () => {
      class Ones extends HIterator {
        next() {
          return { value: 1, done: false };
        }
      }
      return new Ones().take(2).toArray();
    },
    [1, 1],
  ],
  'the classes are real iterators': [
    () => [iter([]) instanceof Iterator, new HAsyncIterator([]) instanceof AsyncIterator],
    [true, true],
  ],
  'a concurrent map': [
    () =>
      aiter(letters())
        .map(async (letter, index, signal) => `${letter}${index}${signal.aborted}`, { concurrency: 2 })
        .toArray(),
    ['a0false', 'b1false', 'c2false'],
  ],
  'a timeout': [
    () =>
      aiter
        .channel()[1]
        .timeout(5)
        .first()
        .catch((error) => error.name),
    'TimeoutError',
  ],
  'lines of a web stream': [
    () =>
      aiter(new Blob(['é\r\n€\nend']).stream())
        .lines()
        .toArray(),
    ['é', '€', 'end'],
  ],
  'lines in other encodings': [
    () => [
      iter([Uint8Array.of(0xff), Uint8Array.of(0xfe, 0x68, 0, 0x69), Uint8Array.of(0)])
        .lines()
        .first(),
      iter([Uint8Array.of(0x80)])
        .lines({ encoding: 'windows-1252' })
        .first(),
    ],
    ['hi', '€'],
  ],
  'invalid bytes': [
    () =>
      iter([Uint8Array.of(0x61, 0x0a, 0xff)])
        .lines()
        .catch((error) => [/line \d+/.exec(error.message)[0]])
        .toArray(),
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
  'the sync polyfill': [
    () => [
      Iterator.zip([[1, 2], 'ab'[Symbol.iterator]()]).toArray(),
      Iterator.concat([1], [2, 3])
        .map((n) => n * 2)
        .windows(2)
        .join(';'),
    ],
    [
      [
        [1, 'a'],
        [2, 'b'],
      ],
      '2,4;4,6',
    ],
  ],
  'the async polyfill': [
    () =>
      letters()
        .map((letter) => letter.toUpperCase())
        .drop(1)
        .toArray(),
    ['B', 'C'],
  ],
};

/** Gives, by name, what each case gave and what it should have. */
export async function runCases(suite) {
  const outcomes = {};
  for (const [name, [run, expected]] of Object.entries(suite)) {
    outcomes[name] = { expected, actual: await Promise.resolve().then(run).catch(String) };
  }
  return outcomes;
}
