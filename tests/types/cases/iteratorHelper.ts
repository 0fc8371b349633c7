// A program for iterator-helper 1.3.4. It is compiled against that package too, which keeps it one.
import { aiter, awrap, HAsyncIterator, HIterator, iter, wrap } from 'hiterator';

function* count(stop: number): Generator<number, void, undefined> {
  for (let n = 0; n < stop; n++) yield n;
}
async function* countLater(stop: number): AsyncGenerator<number, void, undefined> {
  yield* count(stop);
}
declare const iterable: AsyncIterable<string>;

const numbers: HIterator<number, void, undefined> = iter<number, void, undefined>(count(3));
iter(count(3)) satisfies HIterator<number>;
iter<number>(count(3)) satisfies HIterator<number>;
iter<string>(['a']) satisfies HIterator<string, any, undefined>;
iter<string, void, undefined>(['a']) satisfies HIterator<string, void, undefined>;
HIterator.from<string>(['a']) satisfies HIterator<string>;
HIterator.from<string, void>(['a']) satisfies HIterator<string>;
new HIterator<number, void, undefined>(count(3)) satisfies typeof numbers;
iter.repeat<string>('a', 2) satisfies HIterator<string>;
iter.range(0, 10, 2) satisfies HIterator<number>;

numbers.map<string>(String) satisfies HIterator<string, void, undefined>;
numbers.filter(Boolean).take(1).drop(1).fuse().cycle() satisfies typeof numbers;
numbers.takeWhile(Boolean).dropWhile(Boolean) satisfies typeof numbers;
numbers.asIndexedPairs() satisfies HIterator<[number, number], void, undefined>;
numbers.flatMap(count) satisfies HIterator<number>;
numbers.flatMap<number>(count) satisfies typeof numbers;
numbers.flatMap<Date>((n) => new Date(n)) satisfies HIterator<Date>;
numbers.flatMap<number[]>((n) => [[n]].values()) satisfies HIterator<number[]>;
numbers.chain<string>(['a'], new Set(['b'])) satisfies HIterator<number | string>;
numbers.chain<string[]>([['a']]) satisfies HIterator<number | string[]>;
numbers.zip<string>(['a'], ['b']) satisfies HIterator<(number | string)[]>;
numbers.zip<string>(['a']).count() satisfies number;
numbers.intersection<string>(['a'], (n, word) => n === word.length) satisfies typeof numbers;
numbers.difference<number>([1]) satisfies typeof numbers;
numbers.symmetricDifference<string>(['a']) satisfies HIterator<number | string>;
numbers.reduce<number>((total, n) => total + n) satisfies number;
numbers.reduce<string>((text, n) => text + n, '') satisfies string;
numbers.reduce((total: number, n) => total + n) satisfies number;
iter([1, 2] as const).reduce<number>((total, n) => total + n) satisfies number;
numbers.groupBy<'odd' | 'even'>((n) => (n % 2 ? 'odd' : 'even')).odd satisfies number[];
numbers.toIndexedItems<string>(String) satisfies Map<string, number>;
numbers.partition((n) => n > 1) satisfies [number[], number[]];
numbers.next().value satisfies number | void;
numbers.toAsyncIterator() satisfies HAsyncIterator<number, void, undefined>;
HIterator.toAsyncIterator<number>([1]) satisfies AsyncIterable<number>;

const later: HAsyncIterator<number, void, undefined> = aiter<number, void, undefined>(countLater(3));
aiter<string>(iterable) satisfies HAsyncIterator<string>;
aiter<string, void, undefined>(iterable) satisfies HAsyncIterator<string, void, undefined>;
HAsyncIterator.from<string>(iterable) satisfies HAsyncIterator<string>;
HAsyncIterator.from<string, void>(iterable) satisfies HAsyncIterator<string>;
later.map<string>(async (n) => n.toFixed()) satisfies HAsyncIterator<string, void, undefined>;
later.flatMap<number>(countLater) satisfies typeof later;
later.flatMap<number>(async (n) => countLater(n)) satisfies typeof later;
later.flatMap<Date>(async (n) => new Date(n)) satisfies HAsyncIterator<Date>;
later.chain<string>(iterable) satisfies HAsyncIterator<number | string>;
later.zip<string>(iterable, iterable) satisfies HAsyncIterator<(number | string)[]>;
later.intersection<string>(iterable, async (n, word) => n === word.length) satisfies typeof later;
later.reduce<number>(async (total, n) => total + n) satisfies Promise<number>;
later.groupBy<string>(async (n) => n.toFixed()) satisfies Promise<Record<string, number[]>>;
later.partition(async (n) => n > 1) satisfies Promise<number[][]>;

wrap(count)(3).count() satisfies number;
wrap<number, typeof count, Generator<number>>(count)(3) satisfies HIterator<number>;
wrap<number, unknown, unknown>(count)(3) satisfies HIterator<number>;
awrap<number, typeof countLater, AsyncGenerator<number>>(countLater)(3) satisfies HAsyncIterator<number>;

class Range extends HIterator<number, undefined, undefined> {
  position = 0;
  stop = 10;

  override next(): IteratorResult<number, undefined> {
    return this.position < this.stop ? { value: this.position++, done: false } : { value: undefined, done: true };
  }
}
new Range().filter((n) => n % 2 === 0) satisfies HIterator<number>;
