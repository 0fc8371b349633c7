// What jobs that run for hours use: dead letters, paging, reconnecting, routing and progress.
import { expectTypeOf } from 'expect-type';
import {
  aiter,
  type CallbackOptions,
  type HAsyncIterator,
  type HIterator,
  type Limiter,
  type ProgressReport,
} from 'hiterator';
import { asyncChainOf, asyncGenerator, chainOf, isCat, valueOf, type Cat, type Dog, type Pet } from './values.js';

type Signal = NonNullable<CallbackOptions['signal']>;

const pets = asyncChainOf<Pet>();
const talker = aiter(asyncGenerator);
const signal = valueOf<Signal>();
const limiter = aiter.limiter(5, 1000);

// onError and cost

const forPets: CallbackOptions<Pet> = {
  limiter,
  cost: async (pet) => pet.name.length,
  onError(error, pet, index) {
    expectTypeOf([error, pet, index] as const).toEqualTypeOf<readonly [unknown, Pet, number]>();
  },
};
expectTypeOf(pets.map((pet) => pet.name, forPets)).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(pets.filter(isCat, { onError: (_, pet) => pet.kind })).toEqualTypeOf<HAsyncIterator<Cat>>();
pets.filterMap((pet) => pet.name, { onError: (_, pet) => pet.kind });
pets.flatMap((pet) => [pet], { onError: (_, pet) => pet.kind });
pets.tap(String, { onError: (_, pet) => pet.kind });
void pets.forEach(String, { onError: (_, pet) => pet.kind });
pets.mapSettled(String, { limiter, cost: (pet) => pet.name.length });
// @ts-expect-error: a failure is an item here
pets.mapSettled(String, { retry: 1, onError() {} });
// @ts-expect-error: a dropped item could be the answer
void pets.find(isCat, { retry: 1, onError() {} });
// @ts-expect-error: the same
void pets.some(isCat, { retry: 1, onError() {} });
// @ts-expect-error: the same
void pets.every(isCat, { retry: 1, onError() {} });
// @ts-expect-error: the cost of an item is a function
pets.map(String, { limiter, cost: 2 });
// @ts-expect-error: that gives a number
pets.map(String, { limiter, cost: (pet) => pet.name });

expectTypeOf(
  pets.switchMap(async (pet) => [pet.name], {
    retry: 1,
    timeout: 10,
    limiter,
    signal,
    cost: (pet) => pet.name.length,
    onError: (_, pet) => pet.kind,
  }),
).toEqualTypeOf<HAsyncIterator<string>>();
// @ts-expect-error: only the newest item is worked on
pets.switchMap((pet) => [pet], { retry: 1, concurrency: 2 });

// Limiters

expectTypeOf(limiter.wait(signal, 2)).toEqualTypeOf<Promise<void>>();
expectTypeOf(limiter.pause).toEqualTypeOf<(ms: number) => void>();
class Turnstile implements Limiter {
  async wait() {}
}
pets.map(String, { limiter: new Turnstile(), cost: () => 1 });
pets.map(String, { limiter: { wait: (signal, cost = 1) => signal.aborted || cost.toFixed() } });
pets.map(String, { limiter: { wait: (_signal: Signal, cost: number) => cost }, cost: () => 1 });

// paginate

interface Page<Cursor> {
  pets: Pet[];
  hasMore: boolean;
  next: Cursor;
}
declare function listPets(after?: string, signal?: Signal): Promise<Page<string | null>>;
declare function listFrom(offset?: number): Promise<Page<number>>;
declare function scanFrom(key: { id: bigint } | undefined): Page<{ id: bigint } | undefined>;

expectTypeOf(
  aiter.paginate(
    (cursor, index, signal) => {
      expectTypeOf([cursor, index] as const).toEqualTypeOf<readonly [string | undefined, number]>();
      return listPets(cursor, signal);
    },
    (page) => page.hasMore && page.next,
    { retry: 2, timeout: 10, limiter, signal },
  ),
).toEqualTypeOf<HAsyncIterator<Page<string | null>>>();
expectTypeOf(aiter.paginate(listFrom, async (page) => page.next)).toEqualTypeOf<HAsyncIterator<Page<number>>>();
expectTypeOf(aiter.paginate(scanFrom, (page) => page.next).flatMap((page) => page.pets)).toEqualTypeOf<typeof pets>();
aiter.paginate(
  (offset: number = 0) => listFrom(offset),
  (page) => page.hasMore && page.next,
);
aiter.paginate(
  (_: unknown, index) => listFrom(index * 100),
  (page) => page.hasMore,
);
// @ts-expect-error: the next cursor must suit `getPage`
aiter.paginate(listFrom, (page) => page.pets);
// @ts-expect-error: the first page has no cursor
aiter.paginate((cursor: string) => cursor, String);

// attempt

expectTypeOf(aiter.attempt((signal) => listPets('a', signal))).toEqualTypeOf<Promise<Page<string | null>>>();
expectTypeOf(aiter.attempt(() => 1, { retry: 1, timeout: 1, limiter, cost: 2, signal })).toEqualTypeOf<
  Promise<number>
>();
// @ts-expect-error: there is no item to ask about
void aiter.attempt(() => 1, { limiter, cost: () => 2 });

// defer

declare function watchPets(after: string | undefined, signal: Signal): Promise<AsyncIterable<Pet>>;
const resume = (signal: Signal, last?: { name: string }) => watchPets(last?.name, signal);
const catsOrDogs = (_: Signal, last?: Pet) => (last ? valueOf<AsyncIterable<Cat>>() : valueOf<Dog[]>());

expectTypeOf(aiter.defer(resume, { retry: 3 })).toEqualTypeOf<typeof pets>();
expectTypeOf(aiter.defer(catsOrDogs, { retry: 3 })).toEqualTypeOf<typeof pets>();
expectTypeOf(aiter.defer((signal) => watchPets('a', signal), { retry: { times: 3 } })).toEqualTypeOf<typeof pets>();
expectTypeOf(aiter.defer((signal, last?: Pet) => watchPets(last?.name, signal), { retry: 3 })).toEqualTypeOf<
  typeof pets
>();
expectTypeOf(aiter.defer<Pet>((signal, last) => watchPets(last?.name, signal), { retry: 3 })).toEqualTypeOf<
  typeof pets
>();
// @ts-expect-error: at first there is no last item
aiter.defer((signal, last: Pet) => watchPets(last.name, signal), { retry: 3 });
// @ts-expect-error: it is an item, not a cursor
aiter.defer((signal, last?: string) => watchPets(last, signal), { retry: 3 });

// route

expectTypeOf(
  pets.route(
    (pet) => pet.kind,
    (items, kind) => items.map((pet) => [kind, pet] as const).first(),
  ),
).toEqualTypeOf<Promise<Map<'cat' | 'dog', readonly ['cat' | 'dog', Pet] | undefined>>>();
expectTypeOf(
  pets.route(
    async (pet) => pet.name,
    (_, name) => name.length,
    { capacity: 1 },
  ),
).toEqualTypeOf<Promise<Map<string, number>>>();

// Those that pass the items on

expectTypeOf(talker.progress((report) => expectTypeOf(report).toEqualTypeOf<ProgressReport>(), 10)).toEqualTypeOf<
  typeof talker
>();
expectTypeOf(valueOf<ProgressReport>().waitingFor).toEqualTypeOf<'upstream' | 'downstream'>();
expectTypeOf(talker.awaitClose()).toEqualTypeOf<typeof talker>();
expectTypeOf(pets.awaitClose(10)).toEqualTypeOf<typeof pets>();
expectTypeOf(talker.takeUntil(signal)).toEqualTypeOf<HAsyncIterator<number, 'end' | undefined, boolean>>();
// @ts-expect-error: it takes a signal
pets.takeUntil(Promise.resolve());

// Events

expectTypeOf(pets.combineLatest(talker, [Promise.resolve('a')], Promise.resolve([true]))).toEqualTypeOf<
  HAsyncIterator<[Pet, number, string, boolean]>
>();
expectTypeOf(pets.combineLatest(...[talker].slice())).toEqualTypeOf<HAsyncIterator<[Pet, ...number[]]>>();
const emitter = valueOf<{ on(type: string, listener: () => void): void; off(type: string): void }>();
aiter.fromEvent(emitter, 'data', { endOn: 'end' });
aiter.fromEvent(emitter, 'data', { endOn: ['end', Symbol()] as const });

// The item that failed a type guard comes out too, so nothing is narrowed.
expectTypeOf(pets.takeWhile(isCat, { inclusive: true })).toEqualTypeOf<typeof pets>();
expectTypeOf(chainOf<Pet>().takeWhile(isCat, { inclusive: true })).toEqualTypeOf<HIterator<Pet>>();

// Weights

expectTypeOf(chainOf<Pet>().chunks(Infinity, { maxWeight: 9, weight: (pet) => pet.name.length })).toEqualTypeOf<
  HIterator<Pet[]>
>();
expectTypeOf(pets.chunks(2, { maxWeight: 9, weight: async (pet) => pet.name.length })).toEqualTypeOf<
  HAsyncIterator<Pet[]>
>();
expectTypeOf(pets.batch(2, 10, { maxWeight: 9, weight: (pet) => pet.name.length })).toEqualTypeOf<
  HAsyncIterator<Pet[]>
>();
// @ts-expect-error: a sync chain awaits nothing
chainOf<Pet>().chunks(2, { maxWeight: 9, weight: async () => 1 });
// @ts-expect-error: each needs the other
pets.chunks(2, { maxWeight: 9 });
