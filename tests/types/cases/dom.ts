// Needs the DOM's types. Before TypeScript 6 they do not make a stream async iterable.
import { expectTypeOf } from 'expect-type';
import { aiter, HAsyncIterator, iter } from 'hiterator';
import { asyncChainOf, valueOf, type Cat } from './values.js';

const numbers = asyncChainOf<number>();
const cats = valueOf<ReadableStream<Cat>>();
const body = valueOf<Response>().body!;

expectTypeOf(aiter(cats)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter(Promise.resolve(cats))).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(HAsyncIterator.from(cats)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(new HAsyncIterator(cats)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter(body).lines()).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter(body.pipeThrough(new TextDecoderStream()))).toEqualTypeOf<HAsyncIterator<string>>();
// @ts-expect-error: the stream gives cats
aiter<number>(cats);
// @ts-expect-error: which are no chunks
aiter(cats).lines();
// @ts-expect-error: a stream needs aiter
iter(cats);

expectTypeOf(numbers.zip(cats)).toEqualTypeOf<HAsyncIterator<[number, Cat]>>();
expectTypeOf(numbers.merge(Promise.resolve(cats))).toEqualTypeOf<HAsyncIterator<number | Cat>>();
expectTypeOf(numbers.union(cats)).toEqualTypeOf<HAsyncIterator<number | Cat>>();
expectTypeOf(numbers.flatMap(async () => cats)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(numbers.pipe(() => cats)).toEqualTypeOf<HAsyncIterator<Cat>>();
expectTypeOf(aiter([cats]).flat()).toEqualTypeOf<HAsyncIterator<Cat>>();

expectTypeOf(numbers.map((_, __, signal) => signal, { concurrency: 2 })).toEqualTypeOf<HAsyncIterator<AbortSignal>>();
// @ts-expect-error: this is the controller, not its signal
numbers.abortOn(new AbortController());

expectTypeOf(aiter.fromEvent(document.body, 'keydown')).toEqualTypeOf<HAsyncIterator<KeyboardEvent>>();
expectTypeOf(aiter.fromEvent(valueOf<WebSocket>(), 'close')).toEqualTypeOf<HAsyncIterator<CloseEvent>>();
expectTypeOf(aiter.fromEvent(document.body, 'adopt')).toEqualTypeOf<HAsyncIterator<Event>>();
expectTypeOf(aiter.fromEvent(document.body, valueOf<string>())).toEqualTypeOf<HAsyncIterator<Event>>();
expectTypeOf(aiter.fromEvent<CustomEvent<Cat>>(document, 'adopt')).toEqualTypeOf<HAsyncIterator<CustomEvent<Cat>>>();

const someBytes = new Uint8Array(1);
const bytes = aiter([someBytes]);
expectTypeOf(bytes.through(new TextDecoderStream())).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter([1]).through(new TransformStream<number, Date>())).toEqualTypeOf<HAsyncIterator<Date>>();
// @ts-expect-error: the stream takes no strings
aiter(['a']).through(new TransformStream<number, Date>());
expectTypeOf(bytes.toReadableStream()).toEqualTypeOf<ReadableStream<typeof someBytes>>();
new Response(bytes.through(new CompressionStream('gzip')).toReadableStream());
