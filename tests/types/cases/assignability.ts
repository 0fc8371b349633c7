import { expectTypeOf } from 'expect-type';
import { aiter, iter } from 'hiterator';
import type { AsyncReusable, HAsyncIterator, HIterator, Reusable } from 'hiterator';
import { asyncChainOf, asyncGenerator, chainOf, generator } from './values.js';
import type { Cat, Pet } from './values.js';

const cats = chainOf<Cat>();
const asyncCats = asyncChainOf<Cat>();

// The item type is covariant.
cats satisfies HIterator<Pet>;
cats satisfies HIterator;
cats.peekable() satisfies HIterator<Pet>;
cats.cache() satisfies Reusable<Pet>;
asyncCats satisfies HAsyncIterator<Pet>;
asyncCats.peekable() satisfies HAsyncIterator<Pet>;
asyncCats.cache() satisfies AsyncReusable<Pet>;
// @ts-expect-error: a pet may be a dog
chainOf<Pet>() satisfies HIterator<Cat>;
// @ts-expect-error: the same
asyncChainOf<Pet>() satisfies HAsyncIterator<Cat>;

// A generator's return and next types need not be named.
iter(generator) satisfies HIterator<number>;
aiter(asyncGenerator) satisfies HAsyncIterator<number>;

// A chain can be built up in a variable.
let growing = iter([1].values());
growing = growing.chain([2]).chunks(2).flat().take(1);
growing satisfies HIterator<number>;

// Chains are the language's own iterators.
cats satisfies Iterable<Pet> & Iterator<Pet> & IterableIterator<Pet> & Disposable;
asyncCats satisfies AsyncIterable<Pet> & AsyncIterator<Pet> & AsyncIterableIterator<Pet> & AsyncDisposable;
cats satisfies IteratorObject<Pet>;
cats.map((cat) => cat.name).peekable() satisfies IteratorObject<string>;
iter([1].values()).take(1) satisfies IteratorObject<number, undefined>;
declare function count(): Generator<number, void, unknown>;
declare function countAndSay(): Generator<number, string, unknown>;
iter([1]) satisfies IteratorObject<number>;
iter(count()).map((n) => n * 2) satisfies IteratorObject<number>;
iter(countAndSay()).filter(Boolean) satisfies IteratorObject<number>;
// @ts-expect-error: a callback must take every item
chainOf<Pet>().map((cat: Cat) => cat.name);
// @ts-expect-error: its items are numbers
iter(count()) satisfies IteratorObject<string>;
asyncCats satisfies AsyncIteratorObject<Pet>;
asyncCats.map(async (cat) => cat.name) satisfies AsyncIteratorObject<string>;
// @ts-expect-error: a pet may be a dog
chainOf<Pet>() satisfies IteratorObject<Cat>;
// @ts-expect-error: the same
asyncChainOf<Pet>() satisfies AsyncIteratorObject<Cat>;
iter(generator) satisfies Iterator<number, 'end', boolean>;
aiter(asyncGenerator) satisfies AsyncIterator<number, 'end', boolean>;
// @ts-expect-error: an async chain cannot be read synchronously
asyncCats satisfies Iterable<Cat>;

for (const cat of cats) expectTypeOf(cat).toEqualTypeOf<Cat>();
for (const cat of cats.cache()) expectTypeOf(cat).toEqualTypeOf<Cat>();
for await (const cat of asyncCats) expectTypeOf(cat).toEqualTypeOf<Cat>();
for await (const cat of asyncCats.cache()) expectTypeOf(cat).toEqualTypeOf<Cat>();
expectTypeOf([...cats]).toEqualTypeOf<Cat[]>();
expectTypeOf(new Map(cats.asIndexedPairs())).toEqualTypeOf<Map<number, Cat>>();
expectTypeOf(await Promise.all(cats.map(async (cat) => cat.name))).toEqualTypeOf<string[]>();

// TypeScript adds to the result of `yield*` whatever `return()` accepts, and its argument is optional.
export function* delegate(): Generator<number, void, boolean> {
  using items = iter(generator).map((n) => n * 2);
  expectTypeOf(yield* items).toEqualTypeOf<'end' | undefined>();
}

export async function* delegateAsync(): AsyncGenerator<number, void, boolean> {
  await using items = aiter(asyncGenerator).map(async (n) => n * 2);
  expectTypeOf(yield* items).toEqualTypeOf<'end' | undefined>();
  // @ts-expect-error: closing it must be awaited
  using unawaited = items;
  yield* unawaited;
}
