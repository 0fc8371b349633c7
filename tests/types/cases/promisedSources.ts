// A value that is both a promise and an async iterable is read as the iterable, wherever a source is expected.
import { expectTypeOf } from 'expect-type';
import { aiter, awrap, HAsyncIterator, type AsyncReusable, type Visit } from 'hiterator';
import { asyncChainOf, valueOf, type Cat } from './values.js';

/** As in Stripe's SDK, it resolves to its first page. */
interface List<T> extends Promise<{ data: T[]; has_more: boolean }>, AsyncIterableIterator<T> {}

/** As in mongoose, it is a class with a promise's methods, and resolves to an array. */
declare class Query<Result, Doc> {
  then: Promise<Result>['then'];
  catch: Promise<Result>['catch'];
  [Symbol.asyncIterator](): AsyncIterableIterator<Doc>;
}

type Cats = HAsyncIterator<Cat>;
/** An iterator's own type says what `next()` takes. */
type TalkingCats = HAsyncIterator<Cat, any, any>;
const ids = asyncChainOf<number>();
const list = valueOf<List<Cat>>();
const query = valueOf<Query<Cat[], Cat>>();
/** It resolves to a source too, but of other items. */
const distinct = valueOf<Query<string[], Cat>>();

expectTypeOf(aiter(list)).toEqualTypeOf<TalkingCats>();
expectTypeOf(aiter(query)).toEqualTypeOf<Cats>();
expectTypeOf(aiter(distinct)).toEqualTypeOf<Cats>();
expectTypeOf(HAsyncIterator.from(list)).toEqualTypeOf<TalkingCats>();
expectTypeOf(HAsyncIterator.from(query)).toEqualTypeOf<Cats>();
expectTypeOf(new HAsyncIterator(list)).toEqualTypeOf<TalkingCats>();
expectTypeOf(new HAsyncIterator(query)).toEqualTypeOf<Cats>();
expectTypeOf(awrap(() => list)()).toEqualTypeOf<TalkingCats>();
expectTypeOf(awrap(() => query)().toArray()).toEqualTypeOf<Promise<Cat[]>>();
expectTypeOf(ids.zip(list, query, distinct)).toEqualTypeOf<HAsyncIterator<[number, Cat, Cat, Cat]>>();
expectTypeOf(ids.chain(list, query, distinct)).toEqualTypeOf<HAsyncIterator<number | Cat>>();

expectTypeOf(ids.flatMap(() => list)).toEqualTypeOf<Cats>();
expectTypeOf(ids.flatMap(() => query)).toEqualTypeOf<Cats>();
expectTypeOf(ids.flatMap(() => distinct)).toEqualTypeOf<Cats>();
expectTypeOf(ids.flatMap((id) => (id ? list : []))).toEqualTypeOf<Cats>();
expectTypeOf(ids.flatMap(() => list, { concurrency: 2 })).toEqualTypeOf<Cats>();
expectTypeOf(
  ids.flatMap((_id, _index, signal) => (signal.aborted ? [] : distinct), { retry: 2 }),
).toEqualTypeOf<Cats>();
expectTypeOf(ids.switchMap(() => list)).toEqualTypeOf<Cats>();
expectTypeOf(ids.switchMap(() => distinct, { retry: 2 })).toEqualTypeOf<Cats>();
expectTypeOf(ids.catch(() => list)).toEqualTypeOf<HAsyncIterator<number | Cat>>();
expectTypeOf(ids.catch(() => query)).toEqualTypeOf<HAsyncIterator<number | Cat>>();
expectTypeOf(ids.catch(() => distinct)).toEqualTypeOf<HAsyncIterator<number | Cat>>();
expectTypeOf(aiter.walk(valueOf<Cat>(), () => list)).toEqualTypeOf<HAsyncIterator<Visit<Cat>>>();
expectTypeOf(aiter.walk(valueOf<Cat>(), () => query)).toEqualTypeOf<HAsyncIterator<Visit<Cat>>>();
expectTypeOf(aiter.defer(() => list)).toEqualTypeOf<Cats>();
expectTypeOf(aiter.defer(() => query, { retry: 2 })).toEqualTypeOf<Cats>();
expectTypeOf(aiter.defer(() => distinct)).toEqualTypeOf<Cats>();
expectTypeOf(aiter.reusable(() => list)).toEqualTypeOf<AsyncReusable<Cat>>();
expectTypeOf(aiter.reusable(() => query)).toEqualTypeOf<AsyncReusable<Cat>>();

// Where no source is expected, it is awaited. So it is by the language, as the result of an async function.
expectTypeOf(ids.map(() => query)).toEqualTypeOf<HAsyncIterator<Cat[]>>();
expectTypeOf(aiter.attempt(() => query)).toEqualTypeOf<Promise<Cat[]>>();
expectTypeOf(ids.flatMap(async () => distinct)).toEqualTypeOf<HAsyncIterator<string>>();
