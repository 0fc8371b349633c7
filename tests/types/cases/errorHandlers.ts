// A callback that is given an error may say what it expects, as the handler of a promise may.
import { expectTypeOf } from 'expect-type';
import { aiter, type CallbackOptions, type HAsyncIterator, type HIterator } from 'hiterator';
import { asyncChainOf, chainOf, valueOf, type Pet } from './values.js';

const pets = asyncChainOf<Pet>();
const messageOf = (error: Error) => error.message;

expectTypeOf(pets.map((pet, _, signal) => (signal.aborted ? '' : pet.name), { onError: messageOf })).toEqualTypeOf<
  HAsyncIterator<string>
>();
pets.switchMap((pet) => [pet], { onError: (error: Error, pet) => `${pet.name}: ${error.message}` });
void pets.forEach(String, { retry: { times: 1, when: messageOf, delay: (error: Error) => error.message.length } });
// @ts-expect-error: the item is still checked
pets.map(String, { onError: (_error: Error, id: number) => id });

expectTypeOf(chainOf<Pet>().catch((error: Error) => [error.message])).toEqualTypeOf<HIterator<Pet | string>>();
expectTypeOf(pets.catch(async (error: Error) => [error.message])).toEqualTypeOf<HAsyncIterator<Pet | string>>();

// A signal that the caller may have left out can be passed on, under exactOptionalPropertyTypes too.
const signal = valueOf<NonNullable<CallbackOptions['signal']> | undefined>();
pets.map((_pet, _index, { aborted }) => aborted, { signal });
void aiter.attempt(() => 1, { signal });
aiter.fromEvent(valueOf<Parameters<typeof aiter.fromEvent>[0]>(), 'pet', { signal });
