// The body of a Request or a Response may be null, whichever library declares it.
import { expectTypeOf } from 'expect-type';
import { aiter, HAsyncIterator } from 'hiterator';
import { valueOf, type Cat } from './values.js';

type Stream = ReturnType<HAsyncIterator<Cat>['toReadableStream']>;
const body = valueOf<Stream | null>();

expectTypeOf(aiter(body)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter<Cat>(body)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter(Promise.resolve(body))).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(HAsyncIterator.from(body)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter.defer(async () => body)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter.defer(async () => body, { retry: 3 })).toEqualTypeOf<HAsyncIterator<Cat>>();
// @ts-expect-error: the stream gives cats
aiter<number>(body);
// @ts-expect-error: no other source may be null
aiter(valueOf<Cat[] | null>());
// @ts-expect-error: nor may a stream be undefined
aiter(valueOf<Stream | undefined>());
