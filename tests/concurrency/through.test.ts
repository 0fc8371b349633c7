// `through` and `toReadableStream`, with real streams on a real clock.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { PassThrough, Readable, Transform, Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip, createGzip, gunzipSync, gzipSync } from 'node:zlib';
import { parse } from 'csv-parse';
import { aiter, iter } from '../../src';
import { errorOf, pullAll, raise } from '../support/outcomes';
import { serve } from './support/server';
import { counted, endless, failingAfter, idleAfter, item, never, sleep, upTo } from './support/sources';

jest.setTimeout(15_000);

const boom = new Error('boom');

const cut = (bytes: Buffer, size: number) =>
  upTo(Math.ceil(bytes.length / size)).map((n) => bytes.subarray(n * size, (n + 1) * size));

async function turns(count = 20) {
  while (count-- > 0) await nextTurn();
}

interface Made {
  transform: any;
  isClosed(): boolean;
}

/** Each makes a transform that gives `step(item)` for each item, and `last()` once its input has ended. */
const kinds: Record<string, (step: (value: any) => unknown, last?: () => unknown) => Made> = {
  'a Node Transform'(step, last) {
    const answer = (make, done) => void (async () => make())().then((value) => done(null, value), done);
    const transform = new Transform({
      objectMode: true,
      transform: (value, _, done) => answer(() => step(value), done),
      flush: last && ((done) => answer(last, done)),
    });
    return { transform, isClosed: () => transform.destroyed };
  },
  'a web TransformStream'(step, last) {
    let controller: TransformStreamDefaultController;
    const transform = new TransformStream({
      start: (output) => void (controller = output),
      transform: async (value, output) => output.enqueue(await step(value)),
      flush: last && (async (output) => output.enqueue(await last())),
    });
    function isClosed() {
      try {
        controller.enqueue('more');
        return false;
      } catch {
        return true;
      }
    }
    return { transform, isClosed };
  },
};

describe.each(Object.entries(kinds))('through %s', (_, make) => {
  test('gives its output, and what it flushes at the end', async () => {
    const { transform } = make(
      (n) => n * 2,
      () => 'end',
    );
    expect(await aiter(upTo(100)).through(transform).toArray()).toEqual([...upTo(100).map((n) => n * 2), 'end']);
  });

  test('ends it even if there are no items', async () => {
    expect(
      await aiter([])
        .through(make(String, () => 'end').transform)
        .toArray(),
    ).toEqual(['end']);
  });

  test('reads nothing until it is pulled, and then only as far as the stream has room', async () => {
    const source = endless();
    const chain = aiter(source).through(make(String).transform);
    await turns();
    expect(source.reads).toBe(0);
    await chain.next();
    await turns();
    const { reads } = source;
    await turns();
    expect(source.reads).toBe(reads);
    expect(reads).toBeLessThan(50);
    expect(await chain.nth(198)).toBe('199');
  });

  test('gives output while the source is idle', async () => {
    expect(await aiter(idleAfter(1)).through(make(String).transform).first()).toBe('1');
  });

  test.each<[string, (chain: any) => Promise<unknown>]>([
    ['an early exit', (chain) => chain.first()],
    ['closing it unread', (chain) => chain.return()],
    ['an error further down', (chain) => errorOf(() => chain.forEach(() => raise(boom)))],
    ['an abort', (chain) => errorOf(() => chain.abortOn(AbortSignal.timeout(10)).count())],
  ])('%s closes both sides, and flushes nothing', async (_, end) => {
    const [source, last] = [endless(), jest.fn()];
    const { transform, isClosed } = make(String, last);
    await end(aiter(source).through(transform));
    await turns();
    expect([source.closes, isClosed(), last.mock.calls]).toEqual([1, true, []]);
  });

  test('a timeout is not held up by a transform that hangs', async () => {
    const source = endless();
    const error = await errorOf(() => aiter(source).through(make(never).transform).timeout(10).toArray());
    expect([error.name, source.closes]).toEqual(['TimeoutError', 1]);
  });

  test.each([
    ['fast', String],
    ['slow', (n) => sleep(5).then(() => String(n))],
  ])('an error of the source comes after the output of a %s one, which is not flushed', async (_, step) => {
    const last = jest.fn();
    const { transform, isClosed } = make(step, last);
    const { items, error } = await pullAll(aiter(failingAfter([1, 2, 3], boom)).through(transform));
    expect(error).toBe(boom);
    expect([items, last.mock.calls, isClosed()]).toEqual([['1', '2', '3'], [], true]);
  });

  test.each([
    ['ready', endless],
    ['idle', () => idleAfter(0, 1, 2)],
  ])('its error fails the chain, and closes a source that is %s', async (_, makeSource) => {
    const source = makeSource();
    // A Node stream drops its unread output when it fails, so this one gives its reader a turn first.
    const { transform } = make((n) => (n === 2 ? nextTurn().then(() => raise(boom)) : String(n)));
    const { items, error } = await pullAll(aiter(source).through(transform));
    expect(error).toBe(boom);
    expect([items, source.closes]).toEqual([['0', '1'], 1]);
  });

  test('an error while it flushes fails the chain', async () => {
    expect(
      await errorOf(() =>
        aiter([1])
          .through(make(String, () => raise(boom)).transform)
          .toArray(),
      ),
    ).toBe(boom);
  });
});

describe('through', () => {
  test.each([undefined, createGzip, Readable.from([]), new Writable(), { readable: new ReadableStream() }])(
    'refuses what is no transform, and closes the chain (%#)',
    (transform: any) => {
      const source = endless();
      expect(() => aiter(source).through(transform)).toThrow(/^through: expected .*Duplex.*, got .+/);
      expect(source.closes).toBe(1);
    },
  );

  test.each([
    ['a number for a stream of bytes', 7, () => new PassThrough()],
    ['null, which would end a Node stream', null, () => new PassThrough({ objectMode: true })],
  ])('fails on %s, after the items before it', async (_, bad, make) => {
    const { items, error } = await pullAll(aiter<any>(['a', bad, 'b']).through(make()));
    expect([items.join(''), error?.name]).toEqual(['a', 'TypeError']);
  });

  test('refuses a stream that was used before', async () => {
    const gzip = createGzip();
    await aiter(['a']).through(gzip).toArray();
    const error = await errorOf(() => aiter(['b']).through(gzip).toArray());
    expect(error.message).toMatch(/^through: /);
  });

  test('fails on a stream that was destroyed, before or on the way', async () => {
    const [before, midway] = [new PassThrough().destroy(), new PassThrough()];
    await expect(aiter(['a']).through(before).toArray()).rejects.toMatchObject({
      code: expect.stringMatching(/^ERR_STREAM/),
    });
    const reading = aiter<any>(idleAfter('a'))
      .through(midway)
      .forEach(() => midway.destroy());
    await expect(reading).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  });

  test('a transform that ends its output early ends the chain, and closes the source', async () => {
    const source = endless();
    const firstThree = new TransformStream({
      transform: (n, output) => (n < 3 ? output.enqueue(n) : output.terminate()),
    });
    expect([await aiter(source).through(firstThree).toArray(), source.closes]).toEqual([[0, 1, 2], 1]);
  });
});

describe.each<[string, () => any, () => any]>([
  ['zlib', createGzip, createGunzip],
  ['web compression', () => new CompressionStream('gzip'), () => new DecompressionStream('gzip')],
])('through %s', (_, gzip, gunzip) => {
  const lines = upTo(5000).map((n) => `${n} ${randomBytes(20).toString('hex')}`);
  const text = Buffer.from(lines.join('\n'));
  const packed = gzipSync(text);
  const half = cut(packed.subarray(0, packed.length >> 1), 1000);

  test('packs and unpacks', async () => {
    expect(await aiter(cut(text, 999)).through(gzip()).through(gunzip()).lines().toArray()).toEqual(lines);
  });

  test.each([
    ['at once', () => {}],
    ['slowly', () => sleep(2)],
  ])('half a file, read %s, gives whole lines and then an error', async (_, pause) => {
    const { items, error } = await pullAll(aiter(half).through(gunzip()).tap(pause).lines());
    expect(String(error?.cause ?? error)).toMatch(/unexpected end/);
    // A stream that fails drops what it has buffered, and how much that is depends on the version of Node.
    expect(items).not.toEqual([]);
    expect(items).toEqual(lines.slice(0, items.length));
  });

  test('a source that fails half way gives its own error, and no cut line', async () => {
    const { items, error } = await pullAll(aiter(failingAfter(half, boom)).through(gunzip()).lines());
    expect(error).toBe(boom);
    expect(items).toEqual(lines.slice(0, items.length));
  });

  test('what was packed before an error does not pass for a whole file', async () => {
    const { items, error } = await pullAll(aiter(failingAfter(cut(text, 50_000), boom)).through(gzip()));
    expect(error).toBe(boom);
    expect(() => gunzipSync(Buffer.concat(items))).toThrow('unexpected end');
  });
});

test('through zlib, all that came before an error of the source is unpacked', async () => {
  const bytes = randomBytes(200_000);
  const { items, error } = await pullAll(aiter(failingAfter(cut(gzipSync(bytes), 1000), boom)).through(createGunzip()));
  expect([Buffer.concat(items).equals(bytes), error]).toEqual([true, boom]);
});

describe('through csv-parse', () => {
  test('reads records from bytes that are cut anywhere', async () => {
    const chunks = cut(Buffer.from('id,name\n1,"Zoë,\nA"\n2,Bo'), 1);
    expect(
      await aiter(chunks)
        .through(parse({ columns: true }))
        .toArray(),
    ).toEqual([
      { id: '1', name: 'Zoë,\nA' },
      { id: '2', name: 'Bo' },
    ]);
  });

  test('a bad record fails the chain with the error of the parser', async () => {
    const source = idleAfter('a,b\n', '1,2\n', '3\n', '4,5\n');
    const { error } = await pullAll(aiter(source).through(parse()));
    expect([error.code, error.lines, source.closes]).toEqual(['CSV_RECORD_INCONSISTENT_FIELDS_LENGTH', 3, 1]);
  });

  test('a record that an error cut short does not come out', async () => {
    const { items, error } = await pullAll(aiter(failingAfter(['a,100\nb,200\nc,30'], boom)).through(parse()));
    expect([items.join(' '), error]).toEqual(['a,100 b,200', boom]);
  });
});

describe('through a socket', () => {
  const stops: (() => void)[] = [];
  afterEach(() => stops.splice(0).forEach((stop) => stop()));

  /** Connects to a server on loopback. `closed` resolves when the server sees the connection go. */
  async function dial(handle: (peer: Socket) => unknown) {
    const server = createServer({ allowHalfOpen: true });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const socket = connect((server.address() as AddressInfo).port, '127.0.0.1');
    const [peer] = await once(server, 'connection');
    stops.push(() => (peer.destroy(), socket.destroy(), server.close()));
    const closed = new Promise((resolve) => peer.on('error', () => {}).on('close', resolve));
    handle(peer);
    return { socket, closed };
  }

  test('an echo of more than the buffers hold comes back whole', async () => {
    const { socket } = await dial((peer) => peer.pipe(peer));
    const bytes = randomBytes(2 ** 24);
    expect(
      Buffer.concat(
        await aiter(cut(bytes, 2 ** 16))
          .through(socket)
          .toArray(),
      ).equals(bytes),
    ).toBe(true);
  });

  test('an answer that waits for the end of the input is read', async () => {
    const { socket } = await dial((peer) => peer.resume().on('end', () => peer.end(`${peer.bytesRead} bytes`)));
    expect(await aiter(['ab', 'c']).through(socket).lines().toArray()).toEqual(['3 bytes']);
  });

  test('an early exit hangs up', async () => {
    const { socket, closed } = await dial((peer) => peer.pipe(peer));
    const source = idleAfter('a\n');
    expect([await aiter(source).through(socket).lines().first(), source.closes]).toEqual(['a', 1]);
    await closed;
  });

  test('a reset fails the chain', async () => {
    const { socket } = await dial((peer) => peer.once('data', () => peer.resetAndDestroy()));
    const source = idleAfter('a');
    const error = await errorOf(() => aiter(source).through(socket).toArray());
    expect([error.code, source.closes]).toEqual(['ECONNRESET', 1]);
  });

  test('a peer that reads nothing holds the source back, and does not hold up an abort', async () => {
    const { socket } = await dial(() => {});
    const chunk = Buffer.alloc(2 ** 20);
    const source = counted(() => item(chunk));
    const signal = AbortSignal.timeout(100);
    expect(
      await errorOf(() =>
        aiter(source)
          .through(socket)
          .forEach(() => {}, { signal }),
      ),
    ).toBe(signal.reason);
    expect(source.reads).toBeLessThan(64);
    expect([source.closes, socket.destroyed]).toEqual([1, true]);
  });
});

describe('toReadableStream', () => {
  test('pulls only on demand', async () => {
    const source = endless();
    const reader = aiter(source).toReadableStream().getReader();
    await turns();
    expect(source.reads).toBe(0);
    expect((await Promise.all([reader.read(), reader.read()])).map(({ value }) => value)).toEqual([0, 1]);
    await turns();
    expect(source.reads).toBe(2);
  });

  test('gives any value, and then the error of the chain', async () => {
    const stream: any = aiter(failingAfter([undefined, null, 0], boom)).toReadableStream();
    const { items, error } = await pullAll(stream.values());
    expect(items).toEqual([undefined, null, 0]);
    expect(error).toBe(boom);
  });

  test.each([0, 1])('cancelling after %i reads closes the chain, and awaits that', async (reads) => {
    const log: string[] = [];
    const reader = aiter(endless(() => sleep(5).then(() => log.push('closed'))))
      .toReadableStream()
      .getReader();
    if (reads > 0) await reader.read();
    await reader.cancel();
    expect(log).toEqual(['closed']);
  });

  test('cancelling during a read waits for nothing, and gives its reason to the callbacks', async () => {
    const fn = jest.fn<any, any[]>(never);
    const reader = aiter([1]).map(fn, {}).toReadableStream().getReader();
    const read = reader.read();
    await turns();
    await reader.cancel(boom);
    expect(fn.mock.calls[0][2].reason).toBe(boom);
    expect((await read).done).toBe(true);
  });

  test('an error from closing rejects the cancel', async () => {
    await expect(
      aiter(endless(() => raise(boom)))
        .toReadableStream()
        .cancel(),
    ).rejects.toBe(boom);
  });

  test('serves as a body, and a client that leaves closes the chain', async () => {
    let onClosed!: () => void;
    const closed = new Promise<void>((resolve) => (onClosed = resolve));
    const { url } = await serve((response) => {
      const body = aiter(iter.range(Infinity))
        .map((n) => `${n}\n`)
        .finally(onClosed)
        .toReadableStream();
      body.pipeTo(Writable.toWeb(response)).catch(() => {});
    });
    expect(
      await aiter((await fetch(url)).body!)
        .lines()
        .take(3)
        .toArray(),
    ).toEqual(['0', '1', '2']);
    await closed;
  });
});
