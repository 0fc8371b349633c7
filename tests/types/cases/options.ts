import { expectTypeOf } from 'expect-type';
import { aiter, type CallbackOptions, type ConcurrencyOptions, type HAsyncIterator, type Limiter } from 'hiterator';

declare const users: HAsyncIterator<{ id: number }>;
declare const maybeOptions: CallbackOptions | undefined;
declare const concurrency: ConcurrencyOptions;

const limiter = aiter.limiter(5, 1000);
expectTypeOf(aiter.limiter(5, 1000)).toEqualTypeOf<Limiter & { pause(ms: number): void }>();
expectTypeOf(limiter.wait()).toEqualTypeOf<Promise<void>>();

expectTypeOf(
  users.map(async (user, _index, signal) => signal.aborted || user.id, {
    timeout: 100,
    retry: { times: 2, when: (error) => error instanceof RangeError, delay: (_error, attempt) => attempt * 10 },
    limiter,
    serialBy: (user) => user.id,
  }),
).toEqualTypeOf<HAsyncIterator<true | number>>();
users.map(String, { retry: { times: 1, delay: (error: { retryAfter: number }) => error.retryAfter } });
users.map(String, { retry: 3, limiter: { async wait() {} } });
users.map(String, concurrency);
// @ts-expect-error: a retry needs a count
users.map(String, { retry: { delay: 1 } });
// @ts-expect-error: no user has a name
users.map(String, { serialBy: (user) => user.name });

expectTypeOf(users.filterMap((user, _index, signal) => (signal.aborted ? null : user.id), {})).toEqualTypeOf<
  HAsyncIterator<number>
>();
expectTypeOf(users.flatMap(async (user, _index, signal) => [signal.aborted && user.id], {})).toEqualTypeOf<
  HAsyncIterator<false | number>
>();
expectTypeOf(users.flatMap((user) => [user.id], maybeOptions)).toEqualTypeOf<HAsyncIterator<number>>();
expectTypeOf(users.tap((_user, _index, signal) => signal.aborted, {})).toEqualTypeOf<typeof users>();
expectTypeOf(users.find((_user, _index, signal) => signal.aborted, {})).toEqualTypeOf<
  Promise<{ id: number } | undefined>
>();
expectTypeOf(aiter([1, 'a']).find((item) => typeof item === 'string', {})).toEqualTypeOf<Promise<string | undefined>>();
expectTypeOf(users.some((_user, _index, signal) => signal.aborted, {})).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(users.every((_user, _index, signal) => signal.aborted, {})).toEqualTypeOf<Promise<boolean>>();
// @ts-expect-error: without options there is no signal
users.tap((_user: unknown, _index: number, signal: unknown) => signal);

expectTypeOf(users.switchMap(async (user, _index, signal) => [user.id, +signal.aborted])).toEqualTypeOf<
  HAsyncIterator<number>
>();
expectTypeOf(users.finally(async () => {})).toEqualTypeOf<typeof users>();
expectTypeOf(users.tee(2, { capacity: 8 })).toEqualTypeOf<[typeof users, typeof users]>();
expectTypeOf(aiter.defer(async (signal) => [signal.aborted])).toEqualTypeOf<HAsyncIterator<boolean>>();
expectTypeOf(aiter.defer(() => users)).toEqualTypeOf<typeof users>();
