import { expectTypeOf } from 'expect-type';
import { aiter, awrap, HAsyncIterator, HIterator, iter, wrap } from 'hiterator';
import type { AsyncReusable, AsyncSource, ChannelWriter, IteratorOrIterable, Reusable, Visit } from 'hiterator';
import { asyncGenerator, generator, valueOf } from './values.js';
import type { Cat, Dog, Pet } from './values.js';

interface Folder {
  parent: Folder | null;
  children?: Folder[];
}
const folder = valueOf<Folder>();
const promisedWords = [Promise.resolve('a')];

// Sync
expectTypeOf(iter([1, 2])).toEqualTypeOf<HIterator<number>>();
expectTypeOf(iter([1, 'a'] as const)).toEqualTypeOf<HIterator<1 | 'a'>>();
expectTypeOf(iter(valueOf<Iterable<Cat>>())).toEqualTypeOf<HIterator<Cat>>();
expectTypeOf(iter('ab')).toEqualTypeOf<HIterator<string>>();
expectTypeOf(iter(new Map([['a', 1]]))).toEqualTypeOf<HIterator<[string, number]>>();
expectTypeOf(iter([1].values())).toEqualTypeOf<HIterator<number, undefined>>();
expectTypeOf(iter(generator)).toEqualTypeOf<HIterator<number, 'end', boolean>>();
expectTypeOf(iter(iter(generator))).toEqualTypeOf<HIterator<number, 'end', boolean>>();
expectTypeOf(iter(iter([1]).cache())).toEqualTypeOf<HIterator<number>>();
expectTypeOf(iter({ next: () => ({ value: 1, done: false }) }).toArray()).toEqualTypeOf<number[]>();
// From an object literal TypeScript infers the final value as an item too, unless it is told the item type.
expectTypeOf(
  iter<number>({ next: () => (Math.random() ? { value: 1, done: false } : { value: undefined, done: true }) }),
).toEqualTypeOf<HIterator<number>>();
expectTypeOf(iter(valueOf<Cat[] | Set<Dog>>())).toEqualTypeOf<HIterator<Pet>>();
expectTypeOf(iter(valueOf<IteratorOrIterable<Cat>>()).toArray()).toEqualTypeOf<Cat[]>();
// @ts-expect-error: a plain object is no source
iter({ a: 1 });
// @ts-expect-error: this needs aiter
iter(asyncGenerator);
// @ts-expect-error: so does this
iter(Promise.resolve([1]));
expectTypeOf(HIterator.from(generator)).toEqualTypeOf<HIterator<number, 'end', boolean>>();
expectTypeOf(HIterator.from(valueOf<Cat[] | Set<Dog>>())).toEqualTypeOf<HIterator<Pet>>();
expectTypeOf(HIterator.from(iter(generator))).toEqualTypeOf<HIterator<number, 'end', boolean>>();
expectTypeOf(new HIterator([1])).toEqualTypeOf<HIterator<number>>();
expectTypeOf(new HIterator(generator)).toEqualTypeOf<HIterator<number, 'end', boolean>>();
expectTypeOf(HIterator.toAsyncIterator(promisedWords)).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(iter.range(3)).toEqualTypeOf<HIterator<number>>();
expectTypeOf(iter.range(3, 0, -1)).toEqualTypeOf<HIterator<number>>();
// @ts-expect-error: a range needs its stop
iter.range();
expectTypeOf(iter.repeat('a', 2)).toEqualTypeOf<HIterator<string>>();
expectTypeOf(iter.successors(1, (n) => (n < 8 ? n * 2 : null))).toEqualTypeOf<HIterator<number>>();
expectTypeOf(iter.successors(folder.parent, (node) => node.parent)).toEqualTypeOf<HIterator<Folder>>();
// @ts-expect-error: a successor has the type of the first item
iter.successors(1, (n) => n.toFixed());
expectTypeOf(iter.walk(folder, (node) => node.children, { order: 'post' })).toEqualTypeOf<HIterator<Visit<Folder>>>();
// @ts-expect-error: no such order
iter.walk(folder, (node) => node.children, { order: 'in' });
expectTypeOf(iter.reusable(() => generator)).toEqualTypeOf<Reusable<number>>();

// Async
expectTypeOf(aiter(asyncGenerator)).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();
expectTypeOf(aiter(aiter(asyncGenerator))).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();
expectTypeOf(aiter(iter(generator))).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();
expectTypeOf(aiter(generator)).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();
expectTypeOf(aiter(valueOf<AsyncIterable<Cat>>())).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter({ next: async () => ({ value: 1, done: false }) }).toArray()).toEqualTypeOf<Promise<number[]>>();
expectTypeOf(aiter('ab')).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter([1, Promise.resolve('a')])).toEqualTypeOf<HAsyncIterator<number | string>>();
expectTypeOf(aiter(Promise.resolve([1]))).toEqualTypeOf<HAsyncIterator<number>>();
expectTypeOf(aiter(Promise.resolve(promisedWords))).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter(Promise.resolve(asyncGenerator))).toEqualTypeOf<HAsyncIterator<number>>();
expectTypeOf(aiter(valueOf<Cat[] | AsyncIterable<Dog>>())).toEqualTypeOf<HAsyncIterator<Pet>>();
expectTypeOf(aiter(valueOf<AsyncSource<Cat>>())).toEqualTypeOf<HAsyncIterator<Cat>>();
// @ts-expect-error: a promise of an item is no source
aiter(Promise.resolve(1));
// @ts-expect-error: the generator function has not been called
aiter(async function* () {});
expectTypeOf(HAsyncIterator.from(asyncGenerator)).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();
expectTypeOf(HAsyncIterator.from(aiter(asyncGenerator))).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();
expectTypeOf(HAsyncIterator.from(promisedWords)).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(HAsyncIterator.from(Promise.resolve([1]))).toEqualTypeOf<HAsyncIterator<number>>();
expectTypeOf(new HAsyncIterator(asyncGenerator)).toEqualTypeOf<HAsyncIterator<number, 'end', boolean>>();
expectTypeOf(new HAsyncIterator(promisedWords)).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter.successors(Promise.resolve(folder), async (node) => node.parent)).toEqualTypeOf<
  HAsyncIterator<Folder>
>();
expectTypeOf(aiter.successors(1, async (n) => (n < 8 ? n * 2 : null))).toEqualTypeOf<HAsyncIterator<number>>();
expectTypeOf(aiter.walk(folder, async (node) => node.children)).toEqualTypeOf<HAsyncIterator<Visit<Folder>>>();
expectTypeOf(aiter.walk(1, () => asyncGenerator)).toEqualTypeOf<HAsyncIterator<Visit<number>>>();
expectTypeOf(aiter.reusable(async () => promisedWords)).toEqualTypeOf<AsyncReusable<string>>();
expectTypeOf(aiter.reusable(() => asyncGenerator)).toEqualTypeOf<AsyncReusable<number>>();

const [writer, items] = aiter.channel<Cat>({ overflow: 'drop-oldest' });
expectTypeOf(aiter.channel<Cat>()).toEqualTypeOf<[ChannelWriter<Cat>, typeof items]>();
expectTypeOf(items).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(writer.push(valueOf<Cat>())).toEqualTypeOf<Promise<boolean>>();
// @ts-expect-error: the channel is for cats
writer.push(valueOf<Dog>());
// @ts-expect-error: only close() and fail() change it
writer.isOpen = false;

const emitter = valueOf<Record<'on' | 'off', (type: 'cat', listener: (cat: Cat) => void) => void>>();
expectTypeOf(aiter.fromEvent(emitter, 'cat')).toEqualTypeOf<HAsyncIterator<unknown>>();
expectTypeOf(aiter.fromEvent<Cat>(emitter, 'cat')).toEqualTypeOf<HAsyncIterator<Cat>>();
// @ts-expect-error: nothing can make an event wait
aiter.fromEvent(emitter, 'cat', { overflow: 'wait' });
// @ts-expect-error: there is nothing to listen to
aiter.fromEvent({}, 'cat');

// Wrapped functions
expectTypeOf(wrap(valueOf<(this: Cat, n: number, label?: string) => typeof generator>())).toEqualTypeOf<
  (this: Cat, n: number, label?: string) => HIterator<number, 'end', boolean>
>();
expectTypeOf(awrap(valueOf<(this: Cat, n: number) => typeof asyncGenerator>())).toEqualTypeOf<
  (this: Cat, n: number) => HAsyncIterator<number, 'end', boolean>
>();
const once = wrap(function* <T>(item: T) {
  yield item;
});
const onceLater = awrap(async function* <T>(item: T) {
  yield [item];
});
expectTypeOf(once(folder)).toEqualTypeOf<HIterator<Folder, void>>();
expectTypeOf(onceLater(folder)).toEqualTypeOf<HAsyncIterator<Folder[], void>>();
expectTypeOf(wrap((n: number) => [n])(1).toArray()).toEqualTypeOf<number[]>();
expectTypeOf(awrap(async (n: number) => [n])(1).toArray()).toEqualTypeOf<Promise<number[]>>();
// @ts-expect-error: the argument is missing
once();
// @ts-expect-error: the function returns no source
wrap(() => 1);
// @ts-expect-error: nor does this one
awrap(async () => 1);
// @ts-expect-error: this needs awrap
wrap(() => asyncGenerator);
