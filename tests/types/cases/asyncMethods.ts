import { expectTypeOf } from 'expect-type';
import { aiter } from 'hiterator';
import type { AsyncPeekable, AsyncReusable, ConcurrencyOptions, HAsyncIterator, Joined, Positioned } from 'hiterator';
import { asyncChainOf as chainOf, asyncGenerator, generator, isCat, valueOf } from './values.js';
import type { Cat, Dog, Json, Outcome, Pet, Tree } from './values.js';

type Chain<T> = HAsyncIterator<T>;
/** A chain that still carries the generator's return and next types. */
type Talker<T> = HAsyncIterator<T, 'end', boolean>;
/** The same when it may end before the generator does. */
type CutShort<T> = HAsyncIterator<T, 'end' | undefined, boolean>;

const numbers = chainOf<number>();
const words = chainOf<string>();
const pets = chainOf<Pet>();
const talker = aiter(asyncGenerator);
const promisedWords = [Promise.resolve('a')];
const pool = { concurrency: 2 };
const maybePool = valueOf<ConcurrencyOptions | undefined>();

// Iterator protocol
expectTypeOf(talker.next(true)).toEqualTypeOf<Promise<IteratorResult<number, 'end'>>>();
expectTypeOf(talker.return('end')).toEqualTypeOf<Promise<IteratorResult<number, 'end'>>>();
expectTypeOf(talker.throw(new Error())).toEqualTypeOf<Promise<IteratorResult<number, 'end'>>>();
expectTypeOf(talker[Symbol.asyncIterator]()).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker[Symbol.asyncDispose]()).toEqualTypeOf<Promise<void>>();
// @ts-expect-error: the generator is sent booleans
talker.map(String).next('yes');

// Transform
expectTypeOf(talker.map(async (n, index) => ({ n, index }))).toEqualTypeOf<Talker<{ n: number; index: number }>>();
expectTypeOf(numbers.map((n) => (n ? Promise.resolve(n) : null))).toEqualTypeOf<Chain<number | null>>();
expectTypeOf(numbers.map((n) => (n ? Promise.resolve(n) : n.toFixed()))).toEqualTypeOf<Chain<number | string>>();
expectTypeOf(talker.map(async (_, __, signal) => signal.aborted, pool)).toEqualTypeOf<Chain<boolean>>();
expectTypeOf(talker.map(async (n) => n.toFixed(), maybePool)).toEqualTypeOf<Chain<string>>();
// @ts-expect-error: without options there is no signal
numbers.map((n: number, _: number, signal: { aborted: boolean }) => signal.aborted || n);
// @ts-expect-error: nor is there one for sure when they may be missing
numbers.map((n: number, _: number, signal: { aborted: boolean }) => signal.aborted || n, maybePool);
numbers.map(String, { ordered: false });
expectTypeOf(talker.filterMap(async () => valueOf<string | null | undefined>())).toEqualTypeOf<Talker<string>>();
expectTypeOf(talker.filterMap((n) => (n ? Promise.resolve(n) : undefined))).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.mapSettled(async (n) => n.toFixed())).toEqualTypeOf<Talker<Outcome<string>>>();
expectTypeOf(talker.mapSettled(async (_, __, signal) => signal.aborted, pool)).toEqualTypeOf<Chain<Outcome<boolean>>>();
expectTypeOf(talker.mapSettled(String, maybePool)).toEqualTypeOf<Chain<Outcome<string>>>();
expectTypeOf(numbers.flatMap(async (n) => [[n]])).toEqualTypeOf<Chain<number[]>>();
expectTypeOf(numbers.flatMap(() => promisedWords)).toEqualTypeOf<Chain<string>>();
expectTypeOf(numbers.flatMap(async () => pets)).toEqualTypeOf<Chain<Pet>>();
expectTypeOf(numbers.flatMap(() => valueOf<'ab' | Cat | AsyncIterator<Dog>>())).toEqualTypeOf<Chain<'ab' | Pet>>();
expectTypeOf(numbers.flatMap<string | number>(async (n) => [n])).toEqualTypeOf<Chain<string | number>>();
expectTypeOf(chainOf<AsyncIterable<number[]>>().flat()).toEqualTypeOf<Chain<number[]>>();
expectTypeOf(chainOf<Promise<number[]>[]>().flat(2)).toEqualTypeOf<Chain<number>>();
expectTypeOf(chainOf<Tree>().flat(Infinity)).toEqualTypeOf<Chain<number>>();
expectTypeOf(chainOf<Json>().flat(Infinity)).toEqualTypeOf<Chain<Exclude<Json, Json[]>>>();
type Feed = string | AsyncIterable<Feed>;
expectTypeOf(chainOf<Feed>().flat(Infinity)).toEqualTypeOf<Chain<string>>();
expectTypeOf(talker.scan(async (text, n) => text + n.toFixed(), '')).toEqualTypeOf<Talker<string>>();
expectTypeOf(talker.scan(async (total, n) => total + n)).toEqualTypeOf<Talker<number>>();
// @ts-expect-error: with no initial value, the first total is a number
numbers.scan((text: string, n) => text + n);
expectTypeOf(talker.tap(async (n) => n.toFixed())).toEqualTypeOf<Talker<number>>();
expectTypeOf(words.asIndexedPairs()).toEqualTypeOf<Chain<[number, string]>>();
expectTypeOf(words.withPosition()).toEqualTypeOf<Chain<Positioned<string>>>();
expectTypeOf(numbers.intersperse(',')).toEqualTypeOf<Chain<number | string>>();
expectTypeOf(chainOf<string | Uint8Array>().lines({ encoding: 'utf-16le' })).toEqualTypeOf<Chain<string>>();
// @ts-expect-error: numbers are no chunks
numbers.lines();

// Select
expectTypeOf(talker.filter(async (n) => n % 2)).toEqualTypeOf<Talker<number>>();
expectTypeOf(pets.filter(isCat)).toEqualTypeOf<Chain<Cat>>();
expectTypeOf(pets.filter(isCat, pool)).toEqualTypeOf<Chain<Cat>>();
expectTypeOf(talker.filter(async (_, __, signal) => signal.aborted, pool)).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.filter(async (n) => n > 0, maybePool)).toEqualTypeOf<Chain<number>>();
expectTypeOf(chainOf<Cat | null | undefined | false | 0 | ''>().filter(Boolean)).toEqualTypeOf<Chain<Cat>>();
expectTypeOf(talker.map((n) => n || null).filter(Boolean)).toEqualTypeOf<Talker<number>>();
expectTypeOf(chainOf<unknown>().filter(Boolean)).toEqualTypeOf<Chain<unknown>>();
expectTypeOf(talker.take(1)).toEqualTypeOf<CutShort<number>>();
expectTypeOf(talker.drop(1)).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.takeWhile(async (n) => n > 0)).toEqualTypeOf<CutShort<number>>();
expectTypeOf(pets.takeWhile(isCat)).toEqualTypeOf<Chain<Cat>>();
expectTypeOf(pets.dropWhile(isCat)).toEqualTypeOf<Chain<Pet>>();
expectTypeOf(talker.takeLast(1)).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.dropLast(1)).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.slice(1, -1)).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.stepBy(2)).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.map(() => valueOf<Cat | null | undefined>()).fuse()).toEqualTypeOf<CutShort<Cat>>();
expectTypeOf(pets.unique(async (pet) => pet.name)).toEqualTypeOf<Chain<Pet>>();
expectTypeOf(talker.dedup()).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.throttle(5, async (n) => new Date(n))).toEqualTypeOf<Talker<number>>();

// Group and order
expectTypeOf(talker.chunks(2)).toEqualTypeOf<Chain<number[]>>();
expectTypeOf(talker.windows(2, 'allow-partial')).toEqualTypeOf<Chain<number[]>>();
expectTypeOf(pets.chunkBy(async (pet) => pet.kind)).toEqualTypeOf<Chain<Pet[]>>();
expectTypeOf(numbers.sort((a, b) => b - a)).toEqualTypeOf<Chain<number>>();
// @ts-expect-error: a comparator cannot be async
numbers.sort(async (a, b) => b - a);
expectTypeOf(pets.sortBy(async (pet) => pet.name, { descending: true })).toEqualTypeOf<Chain<Pet>>();
expectTypeOf(numbers.windows(2)).toEqualTypeOf<Chain<[number, number] | number[]>>();
expectTypeOf(numbers.windows(2).map(([a, b]) => b - a)).toEqualTypeOf<Chain<number>>();
expectTypeOf(numbers.windows(3, 'only-full').map(([a, b, c]) => a + b + c)).toEqualTypeOf<Chain<number>>();
expectTypeOf(numbers.windows(valueOf<number>())).toEqualTypeOf<Chain<number[]>>();
expectTypeOf(numbers.sort(undefined, { limit: 3 })).toEqualTypeOf<Chain<number>>();
expectTypeOf(pets.sortBy((pet) => [pet.kind, pet.name], { limit: 3 })).toEqualTypeOf<Chain<Pet>>();
expectTypeOf(words.combinations(2)).toEqualTypeOf<Chain<[string, string]>>();
expectTypeOf(words.combinations(valueOf<number>())).toEqualTypeOf<Chain<string[]>>();
expectTypeOf(words.permutations(2)).toEqualTypeOf<Chain<[string, string]>>();
expectTypeOf(words.permutations()).toEqualTypeOf<Chain<string[]>>();
expectTypeOf(talker.reverse()).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.cycle()).toEqualTypeOf<Chain<number>>();

// Combine
expectTypeOf(numbers.product(words, [true])).toEqualTypeOf<Chain<[number, string, boolean]>>();
expectTypeOf(chainOf<Cat>().joinSorted(chainOf<Dog>(), async (pet) => pet.name)).toEqualTypeOf<
  Chain<Joined<string, Cat, Dog>>
>();
expectTypeOf(
  numbers.joinSorted(
    words,
    (n) => n,
    async (word) => word.length,
  ),
).toEqualTypeOf<Chain<Joined<number, number, string>>>();
// @ts-expect-error: one key function must take the items of both sides
words.joinSorted(numbers, (word) => word.length);
expectTypeOf(chainOf<Cat>().intersection(chainOf<Dog>(), { key: async (pet) => pet.name })).toEqualTypeOf<Chain<Cat>>();
expectTypeOf(chainOf<Cat>().union(chainOf<Dog>(), { key: (pet: Pet) => pet.name })).toEqualTypeOf<Chain<Pet>>();
// @ts-expect-error: the same
words.difference(numbers, { key: (word) => word.length });
expectTypeOf(numbers.chain(promisedWords, Promise.resolve(pets))).toEqualTypeOf<Chain<number | string | Pet>>();
// @ts-expect-error: a promise of an item is no source
numbers.chain(Promise.resolve(1));
expectTypeOf(numbers.interleave('ab', pets)).toEqualTypeOf<Chain<number | string | Pet>>();
expectTypeOf(pets.zip(promisedWords, generator, asyncGenerator)).toEqualTypeOf<Chain<[Pet, string, number, number]>>();
expectTypeOf(pets.zip(Promise.resolve(promisedWords))).toEqualTypeOf<Chain<[Pet, string]>>();
expectTypeOf(numbers.zipLongest(words)).toEqualTypeOf<Chain<[number | undefined, string | undefined]>>();
expectTypeOf(numbers.mergeSorted([[1], asyncGenerator], (a, b) => a - b)).toEqualTypeOf<Chain<number>>();
// @ts-expect-error: a comparator cannot be async
numbers.mergeSorted([numbers], async (a, b) => a - b);
expectTypeOf(pets.intersection(words, async (pet, word) => pet.name === word.trim())).toEqualTypeOf<Chain<Pet>>();
expectTypeOf(talker.difference(promisedWords, (n, word) => n === word.length)).toEqualTypeOf<Talker<number>>();
expectTypeOf(numbers.symmetricDifference(Promise.resolve(words))).toEqualTypeOf<Chain<number | string>>();
expectTypeOf(numbers.union(promisedWords)).toEqualTypeOf<Chain<number | string>>();

// Control
expectTypeOf(numbers.catch(async (error) => [{ error }])).toEqualTypeOf<Chain<number | { error: unknown }>>();
expectTypeOf(numbers.catch(() => pets)).toEqualTypeOf<Chain<number | Pet>>();
expectTypeOf(numbers.catch(async () => {})).toEqualTypeOf<Chain<number>>();
expectTypeOf(numbers.catch(async (error) => (error ? words : undefined))).toEqualTypeOf<Chain<number | string>>();
// @ts-expect-error: the handler returns a source, not an item
numbers.catch(async () => 0);
declare function pairUp<T>(items: AsyncIterable<T>): AsyncGenerator<[T, T]>;
expectTypeOf(numbers.pipe(pairUp, pairUp)).toEqualTypeOf<Chain<[[number, number], [number, number]]>>();
expectTypeOf(
  numbers.pipe(
    (items) => items.map((n) => n.toFixed()),
    (items) => items.map(async (text) => text.length),
    pairUp,
    (items) => items.toMap(),
    (items) => items.map(([key]) => new Date(key)),
    (items) => items.chunks(2),
    (items) => items.flat(),
    (items) => items.map((date) => date.toJSON()).toSet(),
  ),
).toEqualTypeOf<Chain<string>>();
// @ts-expect-error: the second function is given pairs
numbers.pipe(pairUp, (items: Chain<number>) => items);
expectTypeOf(talker.byRef()).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.peekable()).toEqualTypeOf<AsyncPeekable<number, 'end', boolean>>();
expectTypeOf(talker.peekable().peek()).toEqualTypeOf<Promise<IteratorResult<number, 'end'>>>();
expectTypeOf(words.tee()).toEqualTypeOf<[Chain<string>, Chain<string>]>();
expectTypeOf(words.tee(valueOf<number>())).toEqualTypeOf<Chain<string>[]>();
expectTypeOf(words.cache()).toEqualTypeOf<AsyncReusable<string>>();

// Concurrency and time
expectTypeOf(talker.prefetch(2)).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.latest()).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.merge(pets, promisedWords)).toEqualTypeOf<Chain<number | Pet | string>>();
expectTypeOf(talker.merge(...valueOf<Chain<string>[]>())).toEqualTypeOf<Chain<number | string>>();
expectTypeOf(talker.batch(2, 10)).toEqualTypeOf<Chain<number[]>>();
// @ts-expect-error: a batch needs its deadline
talker.batch(2);
expectTypeOf(talker.rateLimit(2, 10)).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.delay(10)).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.debounce(10)).toEqualTypeOf<Chain<number>>();
expectTypeOf(talker.timeout(10)).toEqualTypeOf<Talker<number>>();
numbers.forEach((_, __, signal) => expectTypeOf(talker.abortOn(signal)).toEqualTypeOf<Talker<number>>(), pool);
// @ts-expect-error: this is no signal
numbers.abortOn({});

// Collect
expectTypeOf(
  pets.reduceBy(
    async (pet) => pet.kind,
    async (total, pet) => total + pet.name.length,
    async () => 0,
  ),
).toEqualTypeOf<Promise<Map<'cat' | 'dog', number>>>();
expectTypeOf(
  words.reduceBy(
    (word) => word.length,
    (text, word) => text + word,
    (size: number) => size.toFixed(),
  ),
).toEqualTypeOf<Promise<Map<number, string>>>();
// @ts-expect-error: each key needs an initial value of its own, so it comes from a function
numbers.reduceBy(String, (total: number, n) => total + n, 0);
expectTypeOf(words.toArray(2)).toEqualTypeOf<Promise<string[]>>();
expectTypeOf(words.toSet()).toEqualTypeOf<Promise<Set<string>>>();
expectTypeOf(words.zip(pets).toMap()).toEqualTypeOf<Promise<Map<string, Pet>>>();
expectTypeOf(talker.map(async (n) => [n, n > 0] as const).toMap()).toEqualTypeOf<Promise<Map<number, boolean>>>();
// @ts-expect-error: the items are no pairs
numbers.toMap();
expectTypeOf(words.zip(pets).toObject()).toEqualTypeOf<Promise<Record<string, Pet>>>();
// @ts-expect-error: a pet is no property key
pets.zip(words).toObject();
expectTypeOf(pets.toIndexedItems(async (pet) => pet.name)).toEqualTypeOf<Promise<Map<string, Pet>>>();
expectTypeOf(pets.groupBy(async (pet) => pet.kind)).toEqualTypeOf<Promise<Record<'cat' | 'dog', Pet[]>>>();
expectTypeOf(pets.groupToMap(async (pet) => isCat(pet))).toEqualTypeOf<Promise<Map<boolean, Pet[]>>>();
expectTypeOf(pets.countBy(async (pet) => pet.kind)).toEqualTypeOf<Promise<Map<'cat' | 'dog', number>>>();
expectTypeOf(pets.partition(isCat)).toEqualTypeOf<Promise<[Cat[], Dog[]]>>();
expectTypeOf(pets.partition(async (pet) => pet.name)).toEqualTypeOf<Promise<[Pet[], Pet[]]>>();
expectTypeOf(numbers.join()).toEqualTypeOf<Promise<string>>();

// Summarise
expectTypeOf(numbers.reduce(async (total, n) => total + n)).toEqualTypeOf<Promise<number>>();
expectTypeOf(numbers.reduce(async (total, n) => total + n, 0)).toEqualTypeOf<Promise<number>>();
expectTypeOf(words.reduce(async (total, word) => total + word.length, 0)).toEqualTypeOf<Promise<number>>();
expectTypeOf(
  words.foldMap(async (word) => word.length, { empty: async () => 0, concat: async (a, b) => a + b }),
).toEqualTypeOf<Promise<number>>();
expectTypeOf(words.forEach(async (word) => word.length)).toEqualTypeOf<Promise<void>>();
expectTypeOf(words.forEach(async (word) => word.length, maybePool)).toEqualTypeOf<Promise<void>>();
// @ts-expect-error: forEach has no results to order
words.forEach(String, { concurrency: 2, ordered: true });
expectTypeOf(words.count()).toEqualTypeOf<Promise<number>>();
expectTypeOf(talker.sum()).toEqualTypeOf<Promise<number>>();
// @ts-expect-error: strings are not summed
words.sum();
expectTypeOf(words.max()).toEqualTypeOf<Promise<number>>();
expectTypeOf(words.min()).toEqualTypeOf<Promise<number>>();
expectTypeOf(pets.maxBy(async (pet) => pet.name)).toEqualTypeOf<Promise<Pet | undefined>>();
expectTypeOf(pets.minBy(async (pet) => pet.name)).toEqualTypeOf<Promise<Pet | undefined>>();

// Search
expectTypeOf(pets.find(isCat)).toEqualTypeOf<Promise<Cat | undefined>>();
expectTypeOf(pets.find(async (pet) => pet.name)).toEqualTypeOf<Promise<Pet | undefined>>();
expectTypeOf(pets.findIndex(isCat)).toEqualTypeOf<Promise<number>>();
expectTypeOf(pets.some(async (pet) => pet.name)).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(pets.every(async (pet) => pet.name)).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(numbers.includes(1)).toEqualTypeOf<Promise<boolean>>();
// @ts-expect-error: no number is a string
numbers.includes('1');
expectTypeOf(pets.first()).toEqualTypeOf<Promise<Pet | undefined>>();
expectTypeOf(pets.last()).toEqualTypeOf<Promise<Pet | undefined>>();
expectTypeOf(pets.nth(1)).toEqualTypeOf<Promise<Pet | undefined>>();
expectTypeOf(pets.isEmpty()).toEqualTypeOf<Promise<boolean>>();

// Compare
expectTypeOf(numbers.equals(words, async (n, word) => n === word.length)).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(numbers.isSubsetOf(new Set([1]))).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(numbers.isSupersetOf(asyncGenerator)).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(numbers.isDisjointFrom(Promise.resolve([1]))).toEqualTypeOf<Promise<boolean>>();
