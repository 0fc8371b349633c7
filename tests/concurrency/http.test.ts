// Chains over a real server. A connection that stays open fails its test by never resolving `hungUp`.
import { once } from 'node:events';
import { get } from 'node:http';
import { pipeline } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { aiter } from '../../src';
import { serve, type Exchange } from './support/server';
import { upTo } from './support/sources';

const boom = new Error('boom');

const getJson = async (url: string, signal?: AbortSignal) => (await fetch(url, { signal })).json();

async function expectCutOff(exchanges: Exchange[], count: number) {
  await Promise.all(exchanges.map(({ hungUp }) => hungUp));
  expect(exchanges.map(({ response }) => response.writableEnded)).toEqual(Array(count).fill(false));
}

const bodies = {
  'a fetch body': async (url) => (await fetch(url)).body,
  'a node:http response': async (url) => (await once(get(url), 'response'))[0],
};

describe.each(Object.entries(bodies))('the lines of %s', (_, openBody) => {
  const earlyExits: Record<string, (lines: any) => Promise<unknown>> = {
    async break(lines) {
      for await (const line of lines) if (line === 'one') break;
    },
    take: (lines) => lines.take(2).toArray(),
    'return() before the first pull': (lines) => lines.return(),
    'return() during a read': (lines) => lines.toArray(2).then(() => Promise.all([lines.next(), lines.return()])),
    'a callback that throws': (lines) =>
      expect(lines.forEach(() => Promise.reject(boom), { concurrency: 4 })).rejects.toBe(boom),
    'leaving prefetch': (lines) => lines.prefetch(9).first(),
    'leaving merge': (lines) => aiter(['other']).merge(lines).nth(2),
    'leaving batch': (lines) => lines.batch(9, 1).first(),
    'leaving debounce': (lines) => lines.debounce(1).first(),
    'leaving latest': (lines) => lines.latest().first(),
    timeout: (lines) => expect(lines.timeout(10).toArray()).rejects.toMatchObject({ name: 'TimeoutError' }),
    abortOn: (lines) =>
      expect(lines.abortOn(AbortSignal.timeout(10)).toArray()).rejects.toMatchObject({ name: 'TimeoutError' }),
  };

  test.each(Object.entries(earlyExits))('%s closes the connection', async (_, leave) => {
    const { url, exchanges } = await serve((response) => response.write('one\ntwo\n'));
    await leave(aiter(await openBody(url)).lines());
    await expectCutOff(exchanges, 1);
  });

  test('a body that arrives after the chain has ended is closed', async () => {
    const { url, exchanges, received } = await serve(() => {});
    await expect(aiter(openBody(url)).lines().timeout(1).first()).rejects.toMatchObject({ name: 'TimeoutError' });
    await received(1);
    exchanges[0].response.write('late\n');
    await expectCutOff(exchanges, 1);
  });

  test('come as they are sent, even when cut inside a character', async () => {
    const bytes = Buffer.from('one\ncafé\n');
    const { url, exchanges } = await serve((response) => response.write(bytes.subarray(0, -2)));
    const lines = aiter(openBody(url)).lines();
    expect((await lines.next()).value).toBe('one');
    exchanges[0].response.end(bytes.subarray(-2));
    expect(await lines.toArray()).toEqual(['café']);
  });

  test('a dropped connection is an error, and its half line is not delivered', async () => {
    const { url, exchanges } = await serve((response) => response.write('one\ntw'));
    const lines = aiter(openBody(url)).lines().prefetch(4);
    expect((await lines.next()).value).toBe('one');
    exchanges[0].response.destroy();
    await expect(lines.next()).rejects.toThrow(/terminated|aborted/);
  });
});

test('leaving a gzip stream closes the connection under it', async () => {
  const { url, exchanges } = await serve((response) => {
    const gzip = createGzip();
    gzip.pipe(response);
    gzip.write('one\ntwo\n');
    gzip.flush();
  });
  const unzipped = pipeline(await bodies['a node:http response'](url), createGunzip(), () => {});
  expect(await aiter(unzipped).lines().prefetch(4).first()).toBe('one');
  await expectCutOff(exchanges, 1);
});

describe('pagination', () => {
  function respondWithPage(response, path) {
    const page = Number(path.slice(1));
    response.end(JSON.stringify({ items: [2 * page, 2 * page + 1], next: page < 3 ? `/${page + 1}` : null }));
  }
  const itemsOf = (url: string, signal?: AbortSignal) =>
    aiter
      .successors(getJson(`${url}/0`, signal), ({ next }) => next && getJson(url + next, signal))
      .flatMap(({ items }) => items);

  test('reads every page in turn', async () => {
    const { url } = await serve(respondWithPage);
    expect(await itemsOf(url).toArray()).toEqual(upTo(8));
  });

  test('asks for no page that is not needed', async () => {
    const { url, exchanges } = await serve(respondWithPage);
    expect(await itemsOf(url).take(4).toArray()).toEqual(upTo(4));
    expect(exchanges.map(({ path }) => path)).toEqual(['/0', '/1']);
  });

  test('a dropped page fails the chain after the pages before it', async () => {
    const { url } = await serve((response, path) =>
      path === '/2' ? response.destroy() : respondWithPage(response, path),
    );
    const items = itemsOf(url)
      .prefetch(9)
      .catch((error: any) => [error.message]);
    expect(await items.toArray()).toEqual([...upTo(4), 'fetch failed']);
  });

  test('one signal stops both the chain and a slow page', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const { url, exchanges } = await serve((response, path) =>
      path === '/1' ? controller.abort(boom) : respondWithPage(response, path),
    );
    await expect(itemsOf(url, signal).abortOn(signal).toArray()).rejects.toBe(boom);
    await expectCutOff(exchanges.slice(1), 1);
  });
});

describe('a concurrent map of slow requests', () => {
  async function start(guard = (chain) => chain) {
    const { url, exchanges, received } = await serve(() => {});
    const chain = guard(aiter(upTo(3)).map((n, _, signal) => getJson(`${url}/${n}`, signal), { concurrency: 3 }));
    const first = chain.next();
    await received(3);
    return { chain, first, requests: exchanges.sort((a, b) => a.path.localeCompare(b.path)) };
  }

  test('keeps their order when they are answered backwards', async () => {
    const { chain, first, requests } = await start();
    for (const n of [2, 1, 0]) await once(requests[n].response.end(`${n}`), 'finish');
    expect([(await first).value, ...(await chain.toArray())]).toEqual([0, 1, 2]);
  });

  test('hangs up on the rest at an early exit', async () => {
    const { chain, first, requests } = await start();
    requests[0].response.end('0');
    await first;
    await chain.return();
    await expectCutOff(requests.slice(1), 2);
  });

  test('hangs up on later ones when a connection drops, and delivers the earlier one', async () => {
    const { chain, first, requests } = await start();
    requests[1].response.destroy();
    await expectCutOff(requests.slice(2), 1);
    requests[0].response.end('0');
    expect((await first).value).toBe(0);
    await expect(chain.next()).rejects.toThrow('fetch failed');
  });

  test('hangs up on all of them at an abort', async () => {
    const controller = new AbortController();
    const { first, requests } = await start((chain) => chain.abortOn(controller.signal));
    controller.abort(boom);
    await expect(first).rejects.toBe(boom);
    await expectCutOff(requests, 3);
  });
});
