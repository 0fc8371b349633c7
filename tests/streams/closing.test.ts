// What a chain does for a stream that a plain loop cannot, and so has no yardstick.
import { EventEmitter, once } from 'node:events';
import { createReadStream, readdirSync } from 'node:fs';
import { opendir } from 'node:fs/promises';
import { PassThrough } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { Minipass } from 'minipass';
import { Gunzip } from 'minizlib';
import { PassThrough as PassThrough3 } from 'readable-stream';
import { PassThrough as PassThroughX } from 'streamx';
import { aiter } from '../../src';
import { pullAll } from '../support/outcomes';
import { FAILURE, HEAD, TAIL } from './kinds';

// The last two do not give what they still hold: one's iterator drops it, and the other does not say that it has any.
test.each([
  ['Node', PassThrough, ['held']],
  ['minipass', Minipass, ['held']],
  ['readable-stream 3', PassThrough3, []],
  ['streamx', PassThroughX, []],
])('an error that %s only emits, while it waits its turn, comes out in that turn', async (_, Stream, held) => {
  const stream = new Stream();
  const chain = aiter(['first']).chain(stream).map(String);
  stream.write('held');
  await nextTurn();
  (stream as EventEmitter).emit('error', FAILURE);
  const { items, error } = await pullAll(chain);
  expect([items, stream.destroyed]).toEqual([['first', ...held], true]);
  expect(error).toBe(FAILURE);
});

test('half of a gzip file gives the lines that minizlib made of it, and then an error', async () => {
  const gunzip = new Gunzip({});
  const lines = aiter(gunzip).lines();
  gunzip.write(gzipSync(HEAD));
  gunzip.end(gzipSync(TAIL).subarray(0, 12));
  expect(await pullAll(lines)).toMatchObject({ items: ['one', 'two'], error: { code: 'Z_BUF_ERROR' } });
});

test("a web stream's cancel gets the value of return()", async () => {
  const cancel = jest.fn();
  await aiter<unknown, any>(new ReadableStream({ cancel })).return('enough');
  expect(cancel.mock.calls).toEqual([['enough']]);
});

test("after an early exit, a file's close event says that its descriptor is free", async () => {
  const file = createReadStream(__filename);
  await aiter(file).first();
  if (!file.closed) await once(file, 'close');
  expect(file).toMatchObject({ fd: null });
});

test('lines inside flatMap keeps apart the lines of streams that lack a last ending', async () => {
  const lines = aiter(['a\nb', 'c\nd']).flatMap((text) => aiter(new PassThrough().end(text)).lines());
  expect(await lines.toArray()).toEqual(['a', 'b', 'c', 'd']);
});

describe('a directory', () => {
  test('gives every entry', async () => {
    const names = aiter(opendir(__dirname)).map(({ name }) => name);
    expect((await names.toArray()).sort()).toEqual(readdirSync(__dirname).sort());
  });

  test.each([
    ['unread', (directory) => aiter(directory).map(String).return()],
    ['at an early exit', (directory) => aiter(directory).first()],
    ['as an argument that is never reached', (directory) => aiter([1]).chain(directory).first()],
    ['by its owner first', (directory) => directory.close().then(() => aiter(directory).return())],
  ])('is closed %s', async (_, leave) => {
    const directory = await opendir(__dirname);
    await leave(directory);
    await expect(async () => directory.read()).rejects.toMatchObject({ code: 'ERR_DIR_CLOSED' });
  });
});
