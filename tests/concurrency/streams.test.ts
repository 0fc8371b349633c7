// Real streams and processes, upstream and downstream of a chain.
import { spawn } from 'node:child_process';
import { EventEmitter, on, once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip, gzipSync } from 'node:zlib';
import { aiter } from '../../src';
import { endless, failingAfter, idleAfter, upTo } from './support/sources';

const boom = new Error('boom');

describe('a gzip stream', () => {
  const rows = upTo(20_000).map((n) => `row ${n} é`);
  const zipped = gzipSync(rows.join('\n'));

  test('gives all its lines', async () => {
    expect(await aiter(createGunzip().end(zipped)).lines().prefetch(8).toArray()).toEqual(rows);
  });

  test('that is cut short is an error', async () => {
    await expect(
      aiter(createGunzip().end(zipped.subarray(0, 999)))
        .lines()
        .count(),
    ).rejects.toThrow('unexpected end');
  });
});

test("leaving a child process's output breaks its pipe, which ends it", async () => {
  const script = `process.stdout.on('error', () => process.exit(7)); setInterval(() => process.stdout.write('tick\\n'), 1)`;
  const child = spawn(process.execPath, ['-e', script], { timeout: 20_000 });
  const exit = once(child, 'exit');
  const output = aiter(child.stdout).lines().merge(aiter(child.stderr).lines());
  expect(await output.take(2).toArray()).toEqual(['tick', 'tick']);
  expect([child.stdout.destroyed, child.stderr.destroyed]).toEqual([true, true]);
  expect(await exit).toEqual([7, null]);
}, 30_000);

test('a Node stream is read no faster than the chain is', async () => {
  let made = 0;
  const stream = new Readable({ objectMode: true, highWaterMark: 4, read: () => stream.push(made++) });
  const chain = aiter(stream).prefetch(2);
  await chain.next();
  await nextTurn();
  expect(made).toBe(1 + 2 + 4);
  await chain.return();
});

/** Reads up to four items ahead. */
const chainOver = (source) => aiter(source).map(async (n) => n, { concurrency: 2 });

const sink = (write) =>
  new Writable({ objectMode: true, highWaterMark: 1, write: (value, _, done) => write(value, done) });

const destinations: Record<string, (chain: any, write: (value, done) => unknown) => Promise<unknown>> = {
  'stream.pipeline': (chain, write) => pipeline(chain, sink(write)),
  'Readable.from': (chain, write) => pipeline(Readable.from(chain, { highWaterMark: 1 }), sink(write)),
  'ReadableStream.from': (chain, write) =>
    (ReadableStream as any).from(chain).pipeTo(
      new WritableStream({
        write: (value) =>
          new Promise<void>((resolve, reject) => write(value, (error) => (error ? reject(error) : resolve()))),
      }),
    ),
};

describe.each(Object.entries(destinations))('into %s', (_, pour) => {
  test('every item arrives, in order', async () => {
    const written: unknown[] = [];
    await pour(chainOver(upTo(50)), (value, done) => (written.push(value), setImmediate(done)));
    expect(written).toEqual(upTo(50));
  });

  test('a stalled destination stalls the source, and a failed one closes it', async () => {
    const source = endless();
    let finishWrite;
    const pouring = pour(chainOver(source), (_, done) => (finishWrite = done));
    for (let turn = 0; turn < 10; turn++) await nextTurn();
    // One item is being written, the stream may hold one, and the map holds four.
    expect([5, 6]).toContain(source.reads);
    finishWrite(boom);
    await expect(pouring).rejects.toBe(boom);
    await nextTurn();
    expect(source.closes).toBe(1);
  });

  test("the source's error comes out", async () => {
    await expect(pour(chainOver(failingAfter([1], boom)), (_, done) => done())).rejects.toBe(boom);
  });
});

describe('while the source is idle', () => {
  test('cancelling a ReadableStream closes it', async () => {
    const source = idleAfter();
    const reader = (ReadableStream as any).from(chainOver(source)).getReader();
    reader.read();
    await nextTurn();
    await reader.cancel();
    expect(source).toMatchObject({ reads: 1, closes: 1 });
  });

  describe.each([
    ['without an error', undefined],
    // `events.on` refuses an Error made in jest's realm, so this one is Node's.
    ['with an error', AbortSignal.abort().reason],
  ])('destroying a Readable %s', (_, error) => {
    test.each([
      ['a chain', chainOver],
      ['a bare wrapper', aiter],
    ])('closes it through %s', async (_, wrap) => {
      const emitter = new EventEmitter();
      const stream = Readable.from(wrap(on(emitter, 'tick')))
        .on('error', () => {})
        .resume();
      await nextTurn();
      stream.destroy(error);
      await nextTurn();
      expect([emitter.eventNames(), stream.closed]).toEqual([[], true]);
    });
  });
});
