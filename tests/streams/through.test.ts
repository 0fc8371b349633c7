// How `through` ends when its two sides do not end together. Real streams on loopback, and a real clock.
import { once } from 'node:events';
import * as http2 from 'node:http2';
import * as net from 'node:net';
import { compose, Duplex, PassThrough, Stream, Transform } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse';
import { Minipass } from 'minipass';
import { PassThrough as PassThrough3 } from 'readable-stream';
import { PassThrough as PassThroughX } from 'streamx';
import { aiter } from '../../src';
import { endless, failingAfter, idleAfter, never, upTo } from '../concurrency/support/sources';
import { errorOf, pullAll, raise } from '../support/outcomes';

jest.setTimeout(20_000);

const boom = new Error('boom');
const ignore = () => {};

const undos: (() => unknown)[] = [];
afterEach(() => undos.splice(0).forEach((undo) => undo()));

async function listen(server: net.Server) {
  server.on('connection', (socket) => undos.push(() => socket.destroy()));
  undos.push(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as net.AddressInfo).port;
}

/** Resolves to the text that a stream gave, and whether its reader took that for the whole. */
async function received(stream: AsyncIterable<unknown>) {
  const { items, error } = await pullAll(stream[Symbol.asyncIterator]());
  return { text: items.join(''), isWhole: !error };
}

async function* after(gate: Promise<unknown>, ...items: string[]) {
  await gate;
  yield* items;
}

async function* halfThenFail(hasArrived: Promise<unknown>) {
  yield 'first half';
  await hasArrived;
  throw boom;
}

describe('through TCP', () => {
  async function dial(allowHalfOpen: boolean) {
    const server = net.createServer({ allowHalfOpen: true });
    const socket = net.connect({ port: await listen(server), host: '127.0.0.1', allowHalfOpen });
    const [peer] = await once(server, 'connection');
    return { socket, peer: peer as net.Socket };
  }

  test('a peer that half-closed gets every byte', async () => {
    const { socket, peer } = await dial(true);
    const reading = received(peer.end('hello').iterator({ destroyOnReturn: false }));
    const input = after(once(socket, 'end').then(() => sleep(10)), '0123456789', 'abcdefghij'); // prettier-ignore
    expect(await aiter(input).through(socket).join()).toBe('hello');
    expect(await reading).toEqual({ text: '0123456789abcdefghij', isWhole: true });
  });

  test('a socket that ends itself with its peer ends the chain, and closes the source', async () => {
    const { socket, peer } = await dial(false);
    peer.end('bye');
    const source = idleAfter('a');
    expect([await aiter(source).through(socket).join(), source.closes]).toEqual(['bye', 1]);
  });

  test.each([
    ['ends first', false, (peer: net.Socket) => peer.once('data', () => peer.end('bye'))],
    ['ends last', true, (peer: net.Socket) => peer.resume().on('end', () => peer.end('bye'))],
  ])('a flag at the end of the input tells whether all was written, when the peer %s', async (_, isWhole, serve) => {
    const { socket, peer } = await dial(false);
    serve(peer);
    let isAllWritten = false;
    async function* input() {
      yield 'first half';
      if (!isWhole) await once(socket, 'end');
      yield 'second half';
      isAllWritten = true;
    }
    expect([await aiter(input()).through(socket).join(), isAllWritten]).toEqual(['bye', isWhole]);
  });

  test('after a failed input the peer sees a reset', async () => {
    const { socket, peer } = await dial(true);
    const reading = received(peer);
    const input = halfThenFail(once(peer, 'readable'));
    expect(await errorOf(() => aiter(input).through(socket).toArray())).toBe(boom);
    expect(await reading).toEqual({ text: 'first half', isWhole: false });
  });
});

describe('through an HTTP/2 request', () => {
  async function post() {
    const server = http2.createServer();
    const session = http2.connect(`http://127.0.0.1:${await listen(server)}`).on('error', ignore);
    undos.push(() => session.destroy());
    const request = session.request({ ':method': 'POST' });
    const [far] = await once(server, 'stream');
    return { request, far, reading: received(far), hasArrived: once(far, 'readable') };
  }

  test('a whole body arrives whole, also after the response has ended', async () => {
    const { request, far, reading } = await post();
    far.respond();
    far.end('accepted');
    const input = after(once(request, 'end'), 'first half', ', second half');
    expect(await aiter(input).through(request).join()).toBe('accepted');
    expect(await reading).toEqual({ text: 'first half, second half', isWhole: true });
  });

  test('a body whose input fails does not pass for whole', async () => {
    const { request, reading, hasArrived } = await post();
    expect(await errorOf(() => aiter(halfThenFail(hasArrived)).through(request).toArray())).toBe(boom);
    expect(await reading).toEqual({ text: 'first half', isWhole: false });
  });

  test('nor does a body that an early exit cuts short', async () => {
    const { request, far, reading, hasArrived } = await post();
    void hasArrived.then(() => (far.respond(), far.write('enough')));
    expect(String(await aiter(idleAfter('first half')).through(request).first())).toBe('enough');
    expect(await reading).toEqual({ text: 'first half', isWhole: false });
  });
});

describe('through a Node stream', () => {
  test('a `final` that fails after the output has ended fails the chain', async () => {
    const duplex = new Duplex({
      read: () => duplex.push(null),
      write: (_chunk, _encoding, done) => done(),
      final: (done) => void setTimeout(done, 20, boom),
    });
    expect(await errorOf(() => aiter(['a']).through(duplex).toArray())).toBe(boom);
  });

  test.each([
    ['has ended', () => ['a\nb\nc\n', 'd\n']],
    ['is idle', () => idleAfter('a\nb\nc\nd\ne\nf\n')],
  ])('a parser that stops at its limit ends the chain, when the input %s', async (_, input) => {
    const records = aiter<string>(input()).through(parse({ to: 2 }));
    expect(await records.toArray()).toEqual([['a'], ['b']]);
  });

  test.each([PassThrough3, PassThroughX, Minipass])('other makes of stream end and fail alike (%#)', async (Make) => {
    const make = (): any => new (Make as any)();
    const chunks = upTo(50).map(() => Buffer.alloc(10_000, 'x'));
    expect((await aiter(chunks).through(make()).join('')).length).toBe(500_000);
    const { items, error } = await pullAll(aiter(failingAfter(chunks, boom)).through(make()));
    expect([items.join('').length, error]).toEqual([500_000, boom]);
  });

  test('a failed input destroys it with that error', async () => {
    const stream = new PassThrough();
    await errorOf(() =>
      aiter(failingAfter(['a'], boom))
        .through(stream)
        .toArray(),
    );
    expect(stream.errored).toBe(boom);
  });
});

describe('through a generator that Duplex.from wrapped', () => {
  async function* untilTwo(items: AsyncIterable<number>) {
    for await (const n of items) {
      yield n;
      if (n === 2) break;
    }
    yield await sleep(5, 'last');
  }

  test.each([
    ['goes on', endless],
    ['is idle', () => idleAfter(0, 1, 2)],
  ])('one that returns early ends the chain and closes both, when the input %s', async (_, input) => {
    const [source, duplex] = [input(), Duplex.from(untilTwo)];
    expect(await aiter(source).through(duplex).toArray()).toEqual([0, 1, 2, 'last']);
    expect([source.closes, duplex.destroyed]).toEqual([1, true]);
  });

  test.each([2, 3, 4])('it ends the chain when the input has %i items', async (length) => {
    const output = aiter(upTo(length)).through(Duplex.from(untilTwo));
    expect(await output.toArray()).toEqual([...upTo(Math.min(length, 3)), 'last']);
  });

  test('so does one that never reads', async () => {
    const duplex = Duplex.from(async function* () {
      yield 'only';
    });
    expect(await aiter(endless()).through(duplex).toArray()).toEqual(['only']);
  });

  test('but a pair of streams whose output ends first still gets every item', async () => {
    const writable = new PassThrough({ objectMode: true });
    const duplex = Duplex.from({ readable: new PassThrough().end('early'), writable } as any);
    const reading = received(writable);
    expect(
      await aiter(after(once(duplex, 'end'), 'a', 'b'))
        .through(duplex)
        .join(),
    ).toBe('early');
    expect(await reading).toEqual({ text: 'ab', isWhole: true });
  });
});

describe('an older duplex, which has no async iterator', () => {
  const older = (): any => {
    const stream = Object.assign(new Stream(), {
      readable: true,
      writable: true,
      write: (chunk: unknown) => (stream.emit('data', String(chunk).toUpperCase()), true),
      end: () => ['finish', 'end'].forEach((event) => stream.emit(event)),
    });
    return stream;
  };

  test('is refused by that cause, and the input is closed', () => {
    const source = endless();
    expect(() => aiter(source).through(older())).toThrow(
      /^through: expected a Duplex with an async iterator .*compose/,
    );
    expect(source.closes).toBe(1);
  });

  test('works when it is composed as the error says', async () => {
    expect(
      await aiter('abc')
        .through(compose(new PassThrough(), older(), new PassThrough()))
        .join(''),
    ).toBe('ABC');
  });
});

describe('through a web pair', () => {
  test.each([
    new Error('upstream terminated the connection'),
    new TypeError('upstream terminated the connection'),
    new TypeError('The stream has been terminated'),
    new Error('TransformStream terminated'),
  ])('a write that fails with %p is no terminate()', async (error) => {
    const readable = new ReadableStream({ start: (output) => output.close() });
    const writable = new WritableStream({ write: (n) => void (n === 2 && raise(error)) });
    expect(await errorOf(() => aiter(upTo(5)).through({ readable, writable }).toArray())).toBe(error);
  });

  test.each(['first', 'second'])('a terminate() in the %s of two piped transforms ends the chain', async (which) => {
    const transforms = [
      new TransformStream({ transform: (n, output) => (n < 3 ? output.enqueue(n) : output.terminate()) }),
      new TransformStream(),
    ];
    const [first, second] = which === 'first' ? transforms : transforms.reverse();
    const pair = { writable: first.writable, readable: first.readable.pipeThrough(second) };
    expect(await aiter(endless()).through(pair).toArray()).toEqual([0, 1, 2]);
  });
});

describe('an error of the input', () => {
  const twice = () =>
    new Transform({ objectMode: true, transform(n, _, done) { this.push(n); done(null, n); } }); // prettier-ignore

  test('comes after all the output, though the consumer takes longer than the error may wait', async () => {
    const chain = aiter(failingAfter(upTo(6), boom)).through(twice());
    const { items, error } = await pullAll(chain.tap(() => sleep(150)));
    expect([items, error]).toEqual([upTo(6).flatMap((n) => [n, n]), boom]);
  });

  test.each([
    ['fast', ignore],
    ['slow', () => sleep(20)],
  ])('is not held back by a duplex that floods a %s consumer', async (_, pause) => {
    const flood = new Duplex({ objectMode: true, read: () => flood.push('x'), write: (_, __, done) => done() });
    expect(
      await errorOf(() =>
        aiter(failingAfter([1], boom))
          .through(flood)
          .forEach(pause),
      ),
    ).toBe(boom);
  });

  test('waits one second for a stuck write, and leaves no timer', async () => {
    jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
    undos.push(() => jest.useRealTimers());
    const onError = jest.fn();
    const pair = { readable: new ReadableStream(), writable: new WritableStream({ write: never }) };
    aiter(failingAfter([1], boom))
      .through(pair)
      .toArray()
      .catch(onError);
    await jest.advanceTimersByTimeAsync(990);
    expect(onError).not.toHaveBeenCalled();
    await jest.advanceTimersByTimeAsync(20);
    expect([onError.mock.calls, jest.getTimerCount()]).toEqual([[[boom]], 0]);
  });

  test('reaches a web writable as its abort reason, before the readable is cancelled', async () => {
    const log: unknown[] = [];
    const pair = {
      readable: new ReadableStream({ cancel: () => void log.push('cancel') }),
      writable: new WritableStream({ abort: (reason) => void log.push(reason), close: () => void log.push('close') }),
    };
    await errorOf(() =>
      aiter(failingAfter([1], boom))
        .through(pair)
        .toArray(),
    );
    expect(log).toEqual([boom, 'cancel']);
  });
});

test('a web writable that errors while the input is idle fails the chain', async () => {
  const writable = new WritableStream({ write: (_, controller) => void setTimeout(() => controller.error(boom), 10) });
  const source = idleAfter(1);
  const error = await errorOf(() => aiter(source).through({ readable: new ReadableStream(), writable }).toArray());
  expect([error, source.closes]).toEqual([boom, 1]);
});

test.each<[string, (pair: TransformStream) => Promise<unknown>]>([
  ['its end', (pair) => aiter([1]).through(pair).toArray()],
  ['an early exit', (pair) => aiter(endless()).through(pair).first()],
  ['closing it unread', (pair) => aiter(endless()).through(pair).return()],
  [
    'a failed input',
    (pair) =>
      errorOf(() =>
        aiter(failingAfter([1], boom))
          .through(pair)
          .toArray(),
      ),
  ],
  [
    'an error further down',
    (pair) =>
      errorOf(() =>
        aiter(endless())
          .through(pair)
          .forEach(() => raise(boom)),
      ),
  ],
  ['a timeout', (pair) => errorOf(() => aiter(idleAfter()).through(pair).timeout(5).toArray())],
])('a web pair is unlocked after %s', async (_, end) => {
  const pair = new TransformStream();
  await end(pair);
  // A stop does not wait for a read in flight.
  await sleep(0);
  expect([pair.readable.locked, pair.writable.locked]).toEqual([false, false]);
});

test('a web pair whose writable is locked is refused at the call, and the input and the readable are closed', async () => {
  const [input, cancel] = [new PassThrough(), jest.fn()];
  const pair = { readable: new ReadableStream({ cancel }), writable: new WritableStream() };
  pair.writable.getWriter();
  expect(() => aiter(input).through(pair)).toThrow(/locked/);
  await sleep(0);
  expect([input.destroyed, cancel.mock.calls.length]).toEqual([true, 1]);
});
