// Needs Node's types.
import { EventEmitter } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { setTimeout } from 'node:timers/promises';
import { createGzip } from 'node:zlib';
import { expectTypeOf } from 'expect-type';
import { aiter, iter, type HAsyncIterator } from 'hiterator';
import { asyncChainOf, valueOf } from './values.js';

const numbers = asyncChainOf<number>();
const file = createReadStream('a.txt');
const reader = createInterface(file);
const webWords = valueOf<ReadableStream<string>>();

// Node declares the chunks of a stream as any, until `lines` or a type argument says what they are.
expectTypeOf(aiter(file).lines()).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter(process.stdin).lines()).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter<Buffer>(file)).toEqualTypeOf<HAsyncIterator<Buffer>>();
expectTypeOf(aiter(valueOf<NodeJS.ReadableStream>())).toEqualTypeOf<HAsyncIterator<string | Buffer>>();
expectTypeOf(aiter(reader)).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter(webWords)).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(
  iter([Buffer.from('a')])
    .lines()
    .toArray(),
).toEqualTypeOf<string[]>();
// @ts-expect-error: a stream needs aiter
iter(file);

expectTypeOf(numbers.zip(file, reader, webWords)).toEqualTypeOf<HAsyncIterator<[number, any, string, string]>>();
expectTypeOf(numbers.merge(reader, webWords)).toEqualTypeOf<HAsyncIterator<number | string>>();
expectTypeOf(numbers.flatMap(() => webWords)).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(numbers.flatMap(() => file).lines()).toEqualTypeOf<HAsyncIterator<string>>();

expectTypeOf(numbers.map((n, _, signal) => setTimeout(1, n, { signal }), { concurrency: 2 })).toEqualTypeOf<
  HAsyncIterator<number>
>();
expectTypeOf(numbers.abortOn(AbortSignal.timeout(1))).toEqualTypeOf<HAsyncIterator<number>>();
expectTypeOf(aiter.fromEvent(new EventEmitter(), Symbol())).toEqualTypeOf<HAsyncIterator<unknown>>();
expectTypeOf(aiter.fromEvent<string>(reader, 'line')).toEqualTypeOf<HAsyncIterator<string>>();
expectTypeOf(aiter.fromEvent(new EventTarget(), 'ping')).toEqualTypeOf<HAsyncIterator<Event>>();

Readable.from(numbers) satisfies Readable;
Readable.from(iter('ab')) satisfies Readable;
await pipeline(numbers.map(String), createWriteStream('b.txt'));
await pipeline(iter('ab'), createWriteStream('b.txt'));
await pipeline(file, (chunks) => aiter(chunks).lines().intersperse('\n'), createWriteStream('b.txt'));

expectTypeOf(aiter(['a']).through<Buffer>(createGzip())).toEqualTypeOf<HAsyncIterator<Buffer>>();
expectTypeOf(aiter(['a']).through(new TextEncoderStream()).toReadableStream()).toExtend<ReadableStream<Uint8Array>>();
