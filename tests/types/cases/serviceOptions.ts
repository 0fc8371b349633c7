// `recover`, `perKey`, `onDiscard`, and the limits of `route`.
import { expectTypeOf } from 'expect-type';
import { aiter, tuple, type CallbackOptions, type HAsyncIterator } from 'hiterator';
import { asyncChainOf, type Pet } from './values.js';

const pets = asyncChainOf<Pet>();
const nameOf = async (pet: Pet) => pet.name;

// What `recover` returns joins the results.
expectTypeOf(pets.map(nameOf, { recover: () => null })).toEqualTypeOf<HAsyncIterator<string | null>>();
expectTypeOf(pets.map(nameOf, { recover: async () => 0 })).toEqualTypeOf<HAsyncIterator<string | number>>();
expectTypeOf(pets.map((pet) => pet.name, { recover: (_error, _pet, index) => index })).toEqualTypeOf<
  HAsyncIterator<string | number>
>();
expectTypeOf(pets.map((_pet, _index, signal) => signal.aborted, { recover: (error: Error) => error })).toEqualTypeOf<
  HAsyncIterator<boolean | Error>
>();
// @ts-expect-error: the item is checked
pets.map(nameOf, { recover: (_error: Error, id: number) => id });
// @ts-expect-error: only `map` takes it
pets.filter(nameOf, { recover: () => true });

// `onDiscard` gets what the step yields, and has no say in that type.
expectTypeOf(pets.map(nameOf, { onDiscard: (name) => expectTypeOf(name).toEqualTypeOf<string>() })).toEqualTypeOf<
  HAsyncIterator<string>
>();
expectTypeOf(pets.map(nameOf, { onDiscard: (value: unknown) => value })).toEqualTypeOf<HAsyncIterator<string>>();
pets.map(nameOf, { recover: () => null, onDiscard: (name) => expectTypeOf(name).toEqualTypeOf<string | null>() });
// @ts-expect-error: it gets the result, not the item
pets.map(nameOf, { onDiscard: (pet: Pet) => pet });
// @ts-expect-error: of the methods with a callback, only `map` takes it
pets.tap(nameOf, { onDiscard: () => {} });

expectTypeOf(pets.prefetch(2, { onDiscard: (pet) => expectTypeOf(pet).toEqualTypeOf<Pet>() })).toEqualTypeOf<
  HAsyncIterator<Pet>
>();
// @ts-expect-error: the item is checked
pets.prefetch(2, { onDiscard: (id: number) => id });

aiter.channel<Pet>({ onDiscard: (pet) => expectTypeOf(pet).toEqualTypeOf<Pet>() });
expectTypeOf(aiter.channel({ onDiscard: nameOf })[1]).toEqualTypeOf<HAsyncIterator<Pet>>();
// @ts-expect-error: the item is checked
aiter.channel<number>({ onDiscard: nameOf });

const byName = { concurrency: 8, serialBy: (pet) => tuple(pet.name, 1), perKey: 2 } satisfies CallbackOptions<Pet>;
void pets.forEach(nameOf, byName);
// @ts-expect-error: it is a number
pets.map(nameOf, { serialBy: nameOf, perKey: '2' });

expectTypeOf(pets.route(nameOf, (items) => items.count(), { maxOpen: 10, idleMs: 1000 })).toEqualTypeOf<
  Promise<Map<string, number>>
>();
// @ts-expect-error: it is a number
void pets.route(nameOf, (items) => items.count(), { idleMs: '1s' });
