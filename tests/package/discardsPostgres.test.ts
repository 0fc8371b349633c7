// A chain that stops early returns every client that it had taken from a real PostgreSQL pool.
import { aiter, iter, type HAsyncIterator } from 'hiterator';
import { Pool, type PoolClient } from 'pg';
import { startPostgres } from './clients/servers';
import { inTime, until } from './clients/waiting';

let server: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server?.stop());

const onDiscard = (client: PoolClient) => client.release();
const jobs = () => aiter(iter.range(100));

/** Runs `use` on a new pool, which must then have all its clients back, and be able to end. */
async function withPool(max: number, use: (pool: Pool) => Promise<unknown>) {
  const pool = new Pool({ ...server.address, max }).on('error', () => {});
  await inTime('the chain', use(pool));
  expect([pool.idleCount, pool.waitingCount]).toStrictEqual([pool.totalCount, 0]);
  await inTime('the end of the pool', pool.end());
}

/** Uses one client, lets the chain read ahead until `isFull`, and leaves. */
async function breakAtFirst(clients: HAsyncIterator<PoolClient>, isFull: () => boolean) {
  for await (const client of clients) {
    expect((await client.query('select 1 as one')).rows).toEqual([{ one: 1 }]);
    await until('the chain has read ahead', isFull);
    client.release();
    break;
  }
}

describe.each([true, false])('map, with ordered: %p', (ordered) => {
  const options = { concurrency: 4, ordered, onDiscard };

  test('returns the clients that it holds at a break', () =>
    withPool(10, (pool) =>
      breakAtFirst(
        jobs().map(() => pool.connect(), options),
        () => pool.totalCount === 9,
      ),
    ));

  test('returns them in time for the callbacks that wait for a small pool', () =>
    withPool(3, (pool) =>
      breakAtFirst(
        jobs().map(() => pool.connect(), options),
        () => pool.waitingCount === 4,
      ),
    ));

  test('returns them when an item fails', () =>
    withPool(3, async (pool) => {
      const connect = (n: number) => (n === 0 ? pool.query('select 1 / 0').then(() => pool.connect()) : pool.connect());
      await expect(jobs().map(connect, options).forEach(onDiscard)).rejects.toThrow('division by zero');
    }));
});

test('map returns a client that arrives after its timeout', () =>
  withPool(1, async (pool) => {
    const only = await pool.connect();
    await expect(
      aiter([0])
        .map(() => pool.connect(), { timeout: 10, onDiscard })
        .first(),
    ).rejects.toThrow('10 ms');
    only.release();
    await until('the client is back', () => pool.idleCount === 1 && pool.waitingCount === 0);
  }));

test('prefetch returns the clients that it holds', () =>
  withPool(10, (pool) => {
    let connected = 0;
    const clients = jobs()
      .map(() => pool.connect())
      .tap(() => connected++)
      .prefetch(4, { onDiscard });
    return breakAtFirst(clients, () => connected === 5);
  }));

test('a channel returns the clients that it had accepted when takeUntil ends it', () =>
  withPool(10, async (pool) => {
    const [writer, clients] = aiter.channel({ onDiscard });
    for (let n = 0; n < 10; n++) await writer.push(await pool.connect());
    const shutdown = new AbortController();
    await clients.takeUntil(shutdown.signal).forEach((client) => (client.release(), shutdown.abort()));
  }));
