import { expectTypeOf } from 'expect-type';
import { HAsyncChain, HChain, iter, type HAsyncIterator, type HIterator } from 'hiterator';
import { isCat, valueOf, type Cat, type Pet } from './values.js';

const rows = valueOf<Pet[]>();

class Pets extends HChain<Pet> {
  #calls = 0;
  named() {
    this.#calls++;
    return this.filter((pet) => pet.name !== '');
  }
  calls() {
    return this.take(1).#calls;
  }
}

const pets = Pets.from(rows);
expectTypeOf(pets).toEqualTypeOf<Pets>();
expectTypeOf(
  pets
    .named()
    .take(5)
    .sortBy((pet) => pet.name)
    .named()
    .unique()
    .byRef(),
).toEqualTypeOf<Pets>();
expectTypeOf(pets.tee()).toEqualTypeOf<[Pets, Pets]>();
expectTypeOf(pets.map((pet) => pet.name)).toEqualTypeOf<HIterator<string>>();
pets.peekable().named().peek();
pets satisfies HIterator<Pet> & HChain<object>;
// @ts-expect-error: numbers are no pets
Pets.from([1]);
// @ts-expect-error: a plain chain has no such method
pets.chunks(2).named();
// @ts-expect-error: it is protected
pets.rewrap(pets);

// A guard narrows the items, and keeps the methods.
expectTypeOf(pets.filter(isCat).take(1).named().toArray()).toEqualTypeOf<Cat[]>();
expectTypeOf(HChain.from([1, null]).filter(Boolean).toArray()).toEqualTypeOf<number[]>();
expectTypeOf(HChain.from([1, null]).fuse().first()).toEqualTypeOf<number | undefined>();
pets.takeWhile(isCat) satisfies Pets & HIterator<Cat>;

class Sample<T> extends HChain<T> {
  tenth() {
    return this.stepBy(10);
  }
}
expectTypeOf(HChain.from([1])).toExtend<HChain<number>>();
expectTypeOf(HAsyncChain.from([1])).toExtend<HAsyncChain<number>>();
expectTypeOf(new HChain([1])).toEqualTypeOf<HChain<number>>();
expectTypeOf(new Sample(['a']).tenth()).toEqualTypeOf<Sample<string>>();
expectTypeOf(Sample.from(['a']).tenth().toArray()).toEqualTypeOf<string[]>();

class Readings extends HChain<number> {
  constructor(
    source: Iterable<number>,
    readonly unit: string,
  ) {
    super(source);
  }
  protected override rewrap(source: HIterator<number>) {
    return new Readings(source, this.unit) as this;
  }
}
expectTypeOf(Readings.from([1], 'kg').drop(1)).toEqualTypeOf<Readings>();
// @ts-expect-error: the unit is missing
Readings.from([1]);

class Feed extends HAsyncChain<Pet> {
  readonly #ms = 5;
  patient() {
    return this.timeout(this.#ms).prefetch(2);
  }
}
const feed = Feed.from(Promise.resolve(rows));
expectTypeOf(
  feed.patient().filter(async (_pet, _index, signal) => signal.aborted, { concurrency: 2 }),
).toEqualTypeOf<Feed>();
expectTypeOf(
  feed
    .tap(() => {})
    .awaitClose()
    .patient(),
).toEqualTypeOf<Feed>();
expectTypeOf(feed.filter(isCat).patient().toArray()).toEqualTypeOf<Promise<Cat[]>>();
expectTypeOf(feed.batch(2, 1)).toEqualTypeOf<HAsyncIterator<Pet[]>>();
expectTypeOf(new HAsyncChain(iter([1])).sum()).toEqualTypeOf<Promise<number>>();
expectTypeOf(HAsyncChain.from(['a']).toArray()).toEqualTypeOf<Promise<string[]>>();
expectTypeOf(new HAsyncChain<number>([1])).toEqualTypeOf<HAsyncChain<number>>();

export class Rewrapping extends HChain<number> {
  check(other: Rewrapping) {
    expectTypeOf(other.rewrap(this)).toEqualTypeOf<Rewrapping>();
  }
}
export class AsyncRewrapping extends HAsyncChain<number> {
  check(other: AsyncRewrapping) {
    expectTypeOf(other.rewrap(this)).toEqualTypeOf<AsyncRewrapping>();
  }
}
