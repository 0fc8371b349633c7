import { expectTypeOf } from 'expect-type';
import { iter } from 'hiterator';
import type { HAsyncIterator, HIterator, Joined, Peekable, Positioned, Reusable } from 'hiterator';
import { asyncGenerator, chainOf, generator, isCat, valueOf } from './values.js';
import type { Cat, Dog, Json, Outcome, Pet, Tree } from './values.js';

const numbers = chainOf<number>();
const words = chainOf<string>();
const pets = chainOf<Pet>();
const talker = iter(generator);
/** A chain that still carries the generator's return and next types. */
type Talker<T> = HIterator<T, 'end', boolean>;
/** The same when it may end before the generator does. */
type CutShort<T> = HIterator<T, 'end' | undefined, boolean>;

// Iterator protocol
expectTypeOf(talker.next(true)).toEqualTypeOf<IteratorResult<number, 'end'>>();
expectTypeOf(talker.return('end')).toEqualTypeOf<IteratorResult<number, 'end'>>();
expectTypeOf(talker.throw(new Error())).toEqualTypeOf<IteratorResult<number, 'end'>>();
expectTypeOf(talker[Symbol.iterator]()).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker[Symbol.dispose]()).toBeVoid();
// @ts-expect-error: the generator is sent booleans
talker.map(String).next('yes');
// @ts-expect-error: it returns 'end'
talker.return(1);

// Transform
expectTypeOf(talker.map((n, index) => ({ n, index }))).toEqualTypeOf<Talker<{ n: number; index: number }>>();
expectTypeOf(numbers.map(async (n) => n)).toEqualTypeOf<HIterator<Promise<number>>>();
// @ts-expect-error: the items are numbers
numbers.map((text: string) => text);
// @ts-expect-error: only async chains run callbacks concurrently
numbers.map(String, { concurrency: 2 });
expectTypeOf(talker.filterMap(() => valueOf<string | null | undefined>())).toEqualTypeOf<Talker<string>>();
expectTypeOf(talker.mapSettled(String)).toEqualTypeOf<Talker<Outcome<string>>>();
expectTypeOf(numbers.mapSettled(String).toArray()).toExtend<PromiseSettledResult<string>[]>();
expectTypeOf(numbers.flatMap((n) => [[n]])).toEqualTypeOf<HIterator<number[]>>();
expectTypeOf(numbers.flatMap(() => generator)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.flatMap(() => valueOf<Iterator<Cat>>())).toEqualTypeOf<HIterator<Cat>>();
expectTypeOf(numbers.flatMap((n) => (n ? [n] : []))).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.flatMap(() => valueOf<'ab' | Cat | Set<Dog>>())).toEqualTypeOf<HIterator<'ab' | Pet>>();
expectTypeOf(numbers.flatMap<string | number>((n) => [n])).toEqualTypeOf<HIterator<string | number>>();
expectTypeOf(chainOf<number[][]>().flat()).toEqualTypeOf<HIterator<number[]>>();
expectTypeOf(chainOf<number[][]>().flat(0)).toEqualTypeOf<HIterator<number[][]>>();
expectTypeOf(chainOf<Set<number[]>>().flat(2)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(chainOf<'ab' | 'cd'[]>().flat(5)).toEqualTypeOf<HIterator<'ab' | 'cd'>>();
expectTypeOf(chainOf<unknown>().flat()).toEqualTypeOf<HIterator<unknown>>();
expectTypeOf(chainOf<Tree>().flat()).toEqualTypeOf<HIterator<Tree>>();
expectTypeOf(chainOf<Tree>().flat(Infinity)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(chainOf<Json>().flat(Infinity)).toEqualTypeOf<HIterator<Exclude<Json, Json[]>>>();
expectTypeOf(talker.scan((text, n) => text + n.toFixed(), '')).toEqualTypeOf<Talker<string>>();
expectTypeOf(talker.scan((total, n) => total + n)).toEqualTypeOf<Talker<number>>();
// @ts-expect-error: with no initial value, the first total is a number
numbers.scan((text: string, n) => text + n);
// @ts-expect-error: an undefined that is passed is the first total
numbers.scan((total: number, n) => total + n, undefined);
expectTypeOf(talker.tap((n) => n.toFixed())).toEqualTypeOf<Talker<number>>();
expectTypeOf(words.asIndexedPairs()).toEqualTypeOf<HIterator<[number, string]>>();
expectTypeOf(words.withPosition()).toEqualTypeOf<HIterator<Positioned<string>>>();
expectTypeOf(numbers.intersperse(',')).toEqualTypeOf<HIterator<number | string>>();
expectTypeOf(chainOf<string | Uint8Array | ArrayBuffer>().lines()).toEqualTypeOf<HIterator<string>>();
expectTypeOf(iter(valueOf<Generator<string, 1, 2>>()).lines({ invalid: 'replace' })).toEqualTypeOf<HIterator<string>>();
// @ts-expect-error: numbers are no chunks
numbers.lines();
// @ts-expect-error: no such choice
words.lines({ invalid: 'skip' });

// Select
expectTypeOf(talker.filter((n) => n % 2)).toEqualTypeOf<Talker<number>>();
expectTypeOf(pets.filter(isCat)).toEqualTypeOf<HIterator<Cat>>();
expectTypeOf(pets.filter((pet) => pet.kind === 'dog')).toEqualTypeOf<HIterator<Dog>>();
expectTypeOf(chainOf<Cat | null | undefined | false | 0 | ''>().filter(Boolean)).toEqualTypeOf<HIterator<Cat>>();
expectTypeOf(talker.map((n) => n || null).filter(Boolean)).toEqualTypeOf<Talker<number>>();
expectTypeOf(chainOf<unknown>().filter(Boolean)).toEqualTypeOf<HIterator<unknown>>();
expectTypeOf(talker.take(1)).toEqualTypeOf<CutShort<number>>();
// @ts-expect-error: a count is a number
numbers.take('1');
expectTypeOf(talker.drop(1)).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.takeWhile((n) => n > 0)).toEqualTypeOf<CutShort<number>>();
expectTypeOf(pets.takeWhile(isCat)).toEqualTypeOf<HIterator<Cat>>();
expectTypeOf(pets.dropWhile(isCat)).toEqualTypeOf<HIterator<Pet>>();
expectTypeOf(talker.takeLast(1)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(talker.dropLast(1)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(talker.slice(1, -1)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(talker.stepBy(2)).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.map(() => valueOf<Cat | null | undefined>()).fuse()).toEqualTypeOf<CutShort<Cat>>();
expectTypeOf(pets.unique((pet) => pet.name)).toEqualTypeOf<HIterator<Pet>>();
// @ts-expect-error: a key function gets no index
pets.unique((_: Pet, index: number) => index);
expectTypeOf(talker.dedup()).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.throttle(5, (n) => new Date(n))).toEqualTypeOf<Talker<number>>();
// @ts-expect-error: a time is a number or a date
numbers.throttle(5, String);

// Group and order
expectTypeOf(talker.chunks(2)).toEqualTypeOf<HIterator<number[]>>();
expectTypeOf(talker.windows(2, 'allow-partial')).toEqualTypeOf<HIterator<number[]>>();
expectTypeOf(pets.chunkBy((pet) => pet.kind)).toEqualTypeOf<HIterator<Pet[]>>();
expectTypeOf(numbers.sort((a, b) => b - a)).toEqualTypeOf<HIterator<number>>();
// @ts-expect-error: a comparator returns a number
numbers.sort((a, b) => a > b);
expectTypeOf(pets.sortBy((pet) => pet.name, { descending: true })).toEqualTypeOf<HIterator<Pet>>();
expectTypeOf(numbers.windows(2)).toEqualTypeOf<HIterator<[number, number] | number[]>>();
expectTypeOf(numbers.windows(2).map(([a, b]) => b - a)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.windows(3, 'only-full').map(([a, b, c]) => a + b + c)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.windows(valueOf<number>())).toEqualTypeOf<HIterator<number[]>>();
expectTypeOf(numbers.sort(undefined, { limit: 3 })).toEqualTypeOf<HIterator<number>>();
expectTypeOf(pets.sortBy((pet) => [pet.kind, pet.name], { limit: 3 })).toEqualTypeOf<HIterator<Pet>>();
expectTypeOf(words.combinations(2)).toEqualTypeOf<HIterator<[string, string]>>();
expectTypeOf(words.combinations(valueOf<number>())).toEqualTypeOf<HIterator<string[]>>();
expectTypeOf(words.permutations(2)).toEqualTypeOf<HIterator<[string, string]>>();
expectTypeOf(words.permutations()).toEqualTypeOf<HIterator<string[]>>();
expectTypeOf(talker.reverse()).toEqualTypeOf<HIterator<number>>();
expectTypeOf(talker.cycle()).toEqualTypeOf<HIterator<number>>();

// Combine
expectTypeOf(numbers.product(words, [true])).toEqualTypeOf<HIterator<[number, string, boolean]>>();
expectTypeOf(chainOf<Cat>().joinSorted(chainOf<Dog>(), (pet) => pet.name)).toEqualTypeOf<
  HIterator<Joined<string, Cat, Dog>>
>();
expectTypeOf(
  numbers.joinSorted(
    words,
    (n) => n,
    (word) => word.length,
  ),
).toEqualTypeOf<HIterator<Joined<number, number, string>>>();
// @ts-expect-error: one key function must take the items of both sides
words.joinSorted(numbers, (word) => word.length);
expectTypeOf(chainOf<Cat>().intersection(chainOf<Dog>(), { key: (pet) => pet.name })).toEqualTypeOf<HIterator<Cat>>();
expectTypeOf(chainOf<Cat>().union(chainOf<Dog>(), { key: (pet: Pet) => pet.name })).toEqualTypeOf<HIterator<Pet>>();
// @ts-expect-error: the same
words.difference(numbers, { key: (word) => word.length });
expectTypeOf(numbers.chain()).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.chain([], 'ab', pets)).toEqualTypeOf<HIterator<number | string | Pet>>();
expectTypeOf(numbers.chain(...valueOf<string[][]>())).toEqualTypeOf<HIterator<number | string>>();
// @ts-expect-error: an async source needs an async chain
numbers.chain(asyncGenerator);
expectTypeOf(numbers.interleave(['a'], pets)).toEqualTypeOf<HIterator<number | string | Pet>>();
expectTypeOf(numbers.zip('ab', pets, generator)).toEqualTypeOf<HIterator<[number, string, Pet, number]>>();
expectTypeOf(numbers.zip(valueOf<Cat[] | Set<Dog>>())).toEqualTypeOf<HIterator<[number, Pet]>>();
expectTypeOf(numbers.zip(...valueOf<string[][]>())).toEqualTypeOf<HIterator<[number, ...string[]]>>();
// @ts-expect-error: a number is no source
numbers.zip(1);
expectTypeOf(numbers.zipLongest(words)).toEqualTypeOf<HIterator<[number | undefined, string | undefined]>>();
expectTypeOf(numbers.mergeSorted([[1], generator], (a, b) => a - b)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.mergeSorted([])).toEqualTypeOf<HIterator<number>>();
// @ts-expect-error: it takes an array of sources
numbers.mergeSorted([1, 2]);
expectTypeOf(pets.intersection(words, (pet, word) => pet.name === word.trim())).toEqualTypeOf<HIterator<Pet>>();
expectTypeOf(talker.difference(words, (n, word) => n === word.length)).toEqualTypeOf<Talker<number>>();
expectTypeOf(numbers.symmetricDifference(words)).toEqualTypeOf<HIterator<number | string>>();
expectTypeOf(numbers.union(['a'])).toEqualTypeOf<HIterator<number | string>>();

// Control
expectTypeOf(numbers.catch((error) => [{ error }])).toEqualTypeOf<HIterator<number | { error: unknown }>>();
expectTypeOf(numbers.catch(() => {})).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.catch((error) => (error ? ['a'] : undefined))).toEqualTypeOf<HIterator<number | string>>();
// @ts-expect-error: the handler returns a source, not an item
numbers.catch(() => 0);
declare function pairUp<T>(items: Iterable<T>): Generator<[T, T]>;
expectTypeOf(numbers.pipe()).toEqualTypeOf<HIterator<number>>();
expectTypeOf(numbers.pipe(pairUp, pairUp)).toEqualTypeOf<HIterator<[[number, number], [number, number]]>>();
expectTypeOf(
  numbers.pipe(
    (items) => items.map((n) => n.toFixed()),
    (items) => items.map((text) => text.length),
    pairUp,
    (items) => items.toMap(),
    (items) => items.map(([key]) => new Date(key)),
    (items) => items.chunks(2),
    (items) => items.flat(),
    (items) => items.map((date) => date.toJSON()).toSet(),
  ),
).toEqualTypeOf<HIterator<string>>();
// @ts-expect-error: the second function is given pairs
numbers.pipe(pairUp, (items: HIterator<number>) => items);
// @ts-expect-error: an operator returns a source
numbers.pipe((items) => items.count());
expectTypeOf(talker.byRef()).toEqualTypeOf<Talker<number>>();
expectTypeOf(talker.peekable()).toEqualTypeOf<Peekable<number, 'end', boolean>>();
expectTypeOf(talker.peekable().peek()).toEqualTypeOf<IteratorResult<number, 'end'>>();
// @ts-expect-error: only the peekable itself can peek
numbers.peekable().drop(1).peek();
expectTypeOf(words.tee()).toEqualTypeOf<[HIterator<string>, HIterator<string>]>();
expectTypeOf(words.tee(3)).toEqualTypeOf<[HIterator<string>, HIterator<string>, HIterator<string>]>();
expectTypeOf(words.tee(valueOf<number>())).toEqualTypeOf<HIterator<string>[]>();
expectTypeOf(words.tee(1000)).toEqualTypeOf<HIterator<string>[]>();
expectTypeOf(words.cache()).toEqualTypeOf<Reusable<string>>();
expectTypeOf(talker.map(async (n) => n).toAsyncIterator()).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();

// Collect
expectTypeOf(
  pets.reduceBy(
    (pet) => pet.kind,
    (total, pet) => total + pet.name.length,
    () => 0,
  ),
).toEqualTypeOf<Map<'cat' | 'dog', number>>();
expectTypeOf(
  words.reduceBy(
    (word) => word.length,
    (text, word) => text + word,
    (size: number) => size.toFixed(),
  ),
).toEqualTypeOf<Map<number, string>>();
// @ts-expect-error: each key needs an initial value of its own, so it comes from a function
numbers.reduceBy(String, (total: number, n) => total + n, 0);
expectTypeOf(words.toArray(2)).toEqualTypeOf<string[]>();
expectTypeOf(words.toSet()).toEqualTypeOf<Set<string>>();
expectTypeOf(words.zip(pets).toMap()).toEqualTypeOf<Map<string, Pet>>();
expectTypeOf(talker.map((n) => [n, n > 0] as const).toMap()).toEqualTypeOf<Map<number, boolean>>();
expectTypeOf(words.zip(pets).peekable().toMap()).toEqualTypeOf<Map<string, Pet>>();
// @ts-expect-error: the items are no pairs
numbers.toMap();
// @ts-expect-error: an array may have any length
numbers.chunks(2).toMap();
expectTypeOf(words.zip(pets).toObject()).toEqualTypeOf<Record<string, Pet>>();
// @ts-expect-error: a pet is no property key
pets.zip(words).toObject();
expectTypeOf(pets.toIndexedItems((pet) => pet.name)).toEqualTypeOf<Map<string, Pet>>();
expectTypeOf(numbers.groupBy((n) => (n % 2 ? 'odd' : 'even'))).toEqualTypeOf<Record<'odd' | 'even', number[]>>();
// @ts-expect-error: a pet is no property key
pets.groupBy((pet) => pet);
expectTypeOf(pets.groupToMap(isCat)).toEqualTypeOf<Map<boolean, Pet[]>>();
expectTypeOf(pets.countBy((pet) => pet.kind)).toEqualTypeOf<Map<'cat' | 'dog', number>>();
expectTypeOf(pets.partition(isCat)).toEqualTypeOf<[Cat[], Dog[]]>();
expectTypeOf(pets.partition((pet) => pet.name)).toEqualTypeOf<[Pet[], Pet[]]>();
expectTypeOf(numbers.join()).toEqualTypeOf<string>();

// Summarise
expectTypeOf(numbers.reduce((total, n) => total + n)).toEqualTypeOf<number>();
expectTypeOf(numbers.reduce((total, n, index) => total + n * index, 0)).toEqualTypeOf<number>();
expectTypeOf(words.reduce((total, word) => total + word.length, 0)).toEqualTypeOf<number>();
expectTypeOf(words.reduce<string[]>((all, word) => [...all, word], [])).toEqualTypeOf<string[]>();
// @ts-expect-error: without an initial value, the accumulator starts as a string
words.reduce((total: number, word) => total + word.length);
expectTypeOf(words.foldMap((word) => word.length, { empty: () => 0, concat: (a, b) => a + b })).toEqualTypeOf<number>();
// @ts-expect-error: the monoid is for strings
words.foldMap((word) => word.length, { empty: () => '', concat: (a: string, b: string) => a + b });
expectTypeOf(words.forEach((word) => word.length)).toBeVoid();
expectTypeOf(words.count()).toEqualTypeOf<number>();
expectTypeOf(talker.sum()).toEqualTypeOf<number>();
expectTypeOf(chainOf<1 | 2>().peekable().sum()).toEqualTypeOf<number>();
// @ts-expect-error: strings are not summed
words.sum();
// @ts-expect-error: nor are gaps
chainOf<number | undefined>().sum();
expectTypeOf(words.max()).toEqualTypeOf<number>();
expectTypeOf(words.min()).toEqualTypeOf<number>();
expectTypeOf(pets.maxBy((pet) => pet.name)).toEqualTypeOf<Pet | undefined>();
expectTypeOf(pets.minBy((pet) => pet.name)).toEqualTypeOf<Pet | undefined>();

// Search
expectTypeOf(pets.find(isCat)).toEqualTypeOf<Cat | undefined>();
expectTypeOf(pets.find((pet) => pet.name)).toEqualTypeOf<Pet | undefined>();
expectTypeOf(pets.findIndex(isCat)).toEqualTypeOf<number>();
expectTypeOf(pets.some(isCat)).toEqualTypeOf<boolean>();
expectTypeOf(pets.every(isCat)).toEqualTypeOf<boolean>();
expectTypeOf(numbers.includes(1)).toEqualTypeOf<boolean>();
// @ts-expect-error: no number is a string
numbers.includes('1');
expectTypeOf(pets.first()).toEqualTypeOf<Pet | undefined>();
expectTypeOf(pets.last()).toEqualTypeOf<Pet | undefined>();
expectTypeOf(pets.nth(1)).toEqualTypeOf<Pet | undefined>();
expectTypeOf(pets.isEmpty()).toEqualTypeOf<boolean>();

// Compare
expectTypeOf(numbers.equals(words, (n, word) => n === word.length)).toEqualTypeOf<boolean>();
expectTypeOf(numbers.isSubsetOf(new Set([1]))).toEqualTypeOf<boolean>();
expectTypeOf(numbers.isSupersetOf(generator)).toEqualTypeOf<boolean>();
expectTypeOf(numbers.isDisjointFrom([1])).toEqualTypeOf<boolean>();
// @ts-expect-error: an async source needs an async chain
numbers.isSubsetOf(asyncGenerator);
expectTypeOf(numbers.finally(() => {})).toEqualTypeOf<HIterator<number>>();
