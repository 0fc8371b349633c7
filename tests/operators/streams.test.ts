import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import { aiter } from '../../src';
import { promiseJobs } from '../support/fakeTime';
import { DONE, errorOf, item, pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR, CLOSE_ERROR, SOURCE_ERROR } from '../support/probe';

/** Each makes a stream that has one item ready, and then stays silent. */
const STREAMS = {
  Node() {
    let closes = 0;
    const stream = new Readable({ objectMode: true, read() {}, destroy: (error, done) => (closes++, done(error)) });
    stream.push('a');
    return { stream, closes: () => closes, end: () => stream.push(null), fail: (error) => stream.destroy(error) };
  },
  web() {
    let closes = 0;
    let controller!: ReadableStreamDefaultController;
    const stream = new ReadableStream({
      start: (given) => (controller = given).enqueue('a'),
      cancel: () => void closes++,
    });
    return { stream, closes: () => closes, end: () => controller.close(), fail: (error) => controller.error(error) };
  },
};

const EXITS: Record<string, (stream: any) => Promise<unknown>> = {
  'before any read': (stream) => aiter(stream).map(String).return(),
  'at an early exit': (stream) => aiter(stream).first(),
  'when a callback throws': (stream) => errorOf(() => aiter(stream).forEach(() => raise(CALLBACK_ERROR))),
  'at a bad argument': (stream) => errorOf(() => aiter(stream).take(-1)),
  'as an argument that was never reached': (stream) => aiter([1]).chain(stream).first(),
  'as the longer side of a zip': (stream) => aiter([1]).zip(stream).toArray(),
  'inside flatMap': (stream) =>
    aiter([1])
      .flatMap(() => stream)
      .first(),
  'behind a promise': (stream) => aiter(Promise.resolve(stream)).return(),
  'with a read in flight': async (stream) => {
    const chain = aiter(stream).drop(1);
    const pending = chain.next();
    await promiseJobs();
    await chain.return();
    expect(await pending).toEqual(DONE);
  },
};

describe.each(Object.entries(STREAMS))('a %s stream', (_, make) => {
  test.each(Object.keys(EXITS))('is closed once %s', async (exit) => {
    const { stream, closes } = make();
    await EXITS[exit](stream);
    await promiseJobs();
    expect(closes()).toBe(1);
  });

  test('is read to its end', async () => {
    const { stream, end } = make();
    end();
    expect(await aiter(stream).toArray()).toEqual(['a']);
  });

  test('gives an error that came before the first read', async () => {
    const { stream, fail } = make();
    const chain = aiter(stream);
    fail(SOURCE_ERROR);
    await promiseJobs();
    expect((await pullAll(chain)).error).toBe(SOURCE_ERROR);
  });

  test('keeps an error from an early exit that never read that far', async () => {
    const { stream, fail } = make();
    const chain = aiter(stream).map(String);
    expect(await chain.next()).toEqual(item('a'));
    fail(SOURCE_ERROR);
    await promiseJobs();
    expect(await chain.return()).toEqual(DONE);
  });
});

test.each(['toArray', 'first'])('a web stream is unlocked after %s()', async (method) => {
  const { stream, end } = STREAMS.web();
  end();
  await aiter(stream)[method]();
  expect(stream.locked).toBe(false);
});

test("a web stream's failure to cancel is reported", async () => {
  const stream = new ReadableStream({ cancel: () => raise(CLOSE_ERROR) });
  await expect(aiter(stream).map(String).return()).rejects.toBe(CLOSE_ERROR);
});

test('a file is closed after its first line', async () => {
  const file = createReadStream(join(__dirname, '../../LICENSE'), { highWaterMark: 4 });
  expect(await aiter(file).lines().first()).toBe('MIT License');
  expect(file.destroyed).toBe(true);
});

test('readline as an argument loses no line while it waits its turn', async () => {
  const input = new PassThrough();
  const chain = aiter(['first']).chain(createInterface({ input }));
  input.end('a\nb\n');
  await promiseJobs();
  expect(await chain.toArray()).toEqual(['first', 'a', 'b']);
});
