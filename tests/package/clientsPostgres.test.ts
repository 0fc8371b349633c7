// Chains stop while a real PostgreSQL has a read in flight: the query's second row waits for a lock that the test holds.
import { setTimeout as sleep } from 'node:timers/promises';
import { constants, runInThisContext } from 'node:vm';
import { aiter } from 'hiterator';
import { Client, Pool } from 'pg';
import QueryStream from 'pg-query-stream';
import type Postgres from 'postgres';
import { startPostgres } from './clients/servers';
import { CASES, type Chain, type Cues } from './clients/shapes';
import { inTime, until } from './clients/waiting';

let server: Awaited<ReturnType<typeof startPostgres>>;
let postgres: typeof Postgres;
let observer: Postgres.Sql;

beforeAll(async () => {
  // It is an ES module only, which Node can load and jest cannot.
  const withNodeLoader = { filename: __filename, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
  postgres = (await runInThisContext("import('postgres')", withNodeLoader)).default;
  server = await startPostgres();
  observer = postgres({ ...server.address, max: 1 });
  await observer`create table writes (id int)`;
});

afterAll(async () => {
  await observer?.end();
  await server?.stop();
});

/** A client with one connection. */
interface Connection {
  /** Gives the rows as the manual says to, with `wrap` where `awaitClose` goes. */
  read(query: string, wrap: (rows: Chain) => Chain): Chain | Promise<Chain>;
  query(query: string): Promise<any[]>;
  end(): Promise<unknown>;
}

async function* inTransaction(client: Client, query: string) {
  await client.query('begin');
  try {
    await client.query(`declare rows cursor for ${query}`);
    for (let rows; (rows = (await client.query('fetch 1 from rows')).rows).length > 0;) yield* rows;
  } finally {
    await client.query('rollback');
  }
}

const poolOfOne = () => new Pool({ ...server.address, max: 1 }).on('error', () => {});

const pgConnection = (pg: Pool | Client, read: Connection['read']): Connection => ({
  read,
  query: async (query) => (await pg.query(query)).rows,
  end: () => pg.end(),
});

async function sharedConnection() {
  const client = new Client(server.address).on('error', () => {});
  await client.connect();
  return pgConnection(client, (query, wrap) => wrap(aiter(inTransaction(client, query))));
}

const CLIENTS: Record<string, () => Connection | Promise<Connection>> = {
  "pg, a transaction on the caller's connection": sharedConnection,

  "pg, a transaction on the pool's connection"() {
    const pool = poolOfOne();
    async function* borrowing(query: string) {
      const client = await pool.connect();
      try {
        yield* inTransaction(client, query);
      } finally {
        client.release();
      }
    }
    return pgConnection(pool, (query, wrap) => wrap(aiter(borrowing(query))));
  },

  'pg-query-stream'() {
    const pool = poolOfOne();
    return pgConnection(pool, async (query, wrap) => {
      const client = await pool.connect();
      const stream = client.query(new QueryStream(query, [], { batchSize: 1 }));
      return wrap(aiter(stream)).finally(() => client.release());
    });
  },

  'postgres.js'() {
    const sql = postgres({ ...server.address, max: 1 });
    return {
      read: (query, wrap) => wrap(aiter(sql.unsafe(query).cursor(1))),
      query: (query) => sql.unsafe(query),
      end: () => sql.end({ timeout: 0 }),
    };
  },
};

const awaitClose = (chain: Chain) => chain.awaitClose();

const backendOf = async (connection: Connection) => (await connection.query('select pg_backend_pid() as pid'))[0].pid;

let trialsMade = 0;

/** Lends a connection, and a query whose second row waits until `unblock` is called. */
async function withTrial(connect: () => Connection | Promise<Connection>, use: (trial: Trial) => Promise<void>) {
  const connection = await connect();
  const trial = new Trial(connection, ++trialsMade, await backendOf(connection));
  await observer`select pg_advisory_lock(${trial.id})`;
  try {
    await use(trial);
  } catch (error) {
    await observer`select pg_terminate_backend(${trial.backend})`;
    throw error;
  }
  await connection.end();
}

class Trial {
  isBlocked = true;

  constructor(
    readonly connection: Connection,
    readonly id: number,
    readonly backend: number,
  ) {}

  rows(wrap = (rows: Chain) => rows) {
    const wait = `case when n = 2 then pg_advisory_xact_lock_shared(${this.id})::text end`;
    return this.connection.read(`select n, ${wait} from generate_series(1, 1000) n`, wrap);
  }

  readonly stalled = () =>
    until('the second row is being read', async () => (await this.activity()).wait_event === 'advisory');

  async unblock() {
    if (!this.isBlocked) return;
    this.isBlocked = false;
    await observer`select pg_advisory_unlock(${this.id})`;
  }

  write() {
    return inTime('the next write', this.connection.query(`insert into writes values (${this.id})`));
  }

  async isWriteKept() {
    return (await observer`select from writes where id = ${this.id}`).length === 1;
  }

  /** The same connection serves again, with no transaction left open. */
  async expectConnectionBack() {
    expect(await inTime('the connection', backendOf(this.connection))).toBe(this.backend);
    await until('the connection is idle', async () => (await this.activity()).state === 'idle');
  }

  async expectWriteKeptAfter(stop: (cues: Cues) => Promise<void>) {
    // The pause gives a stop that does not wait the time to show it.
    const stopping = () => void this.stalled().then(() => sleep(10).then(() => this.unblock()));
    await inTime('the stop', stop({ stalled: this.stalled, stopping }));
    expect(this.isBlocked).toBe(false);
    await this.write();
    await this.expectConnectionBack();
    expect(await this.isWriteKept()).toBe(true);
  }

  private async activity() {
    return (await observer`select state, wait_event from pg_stat_activity where pid = ${this.backend}`)[0];
  }
}

describe.each(Object.entries(CLIENTS))('%s', (_, connect) => {
  test.concurrent.each(CASES)('$title: the stop is prompt, and the connection comes back', ({ run }) =>
    withTrial(connect, async (trial) => {
      await inTime('the stop', run(await trial.rows(), trial));
      await trial.unblock();
      await trial.expectConnectionBack();
    }),
  );

  const waiting = CASES.filter(({ waits }) => waits);

  test.concurrent.each(waiting)('$title: awaitClose at the source keeps the next write', ({ run }) =>
    withTrial(connect, (trial) => trial.expectWriteKeptAfter(async (cues) => run(await trial.rows(awaitClose), cues))),
  );

  test.concurrent.each(waiting.filter(({ isSplit }) => !isSplit))('$title: so does awaitClose at the end', ({ run }) =>
    withTrial(connect, (trial) =>
      trial.expectWriteKeptAfter(async (cues) => run(await trial.rows(), cues, awaitClose)),
    ),
  );

  test.concurrent.each(CASES.filter(({ waits }) => !waits))('$title: awaitClose does not hold it up', ({ run }) =>
    withTrial(connect, async (trial) => {
      await inTime('the stop', run(await trial.rows(awaitClose), trial));
      await trial.unblock();
      await trial.expectConnectionBack();
    }),
  );
});

describe.each(Object.entries(CLIENTS))('%s, given up during a read', (_, connect) => {
  test.concurrent.each(['timeout', 'abortOn'])('awaitClose(ms) after %s keeps the next write', (method) =>
    withTrial(connect, (trial) =>
      trial.expectWriteKeptAfter(async ({ stalled, stopping }) => {
        const rows = (await trial.rows()) as Chain;
        await rows.next();
        const controller = new AbortController();
        const guarded = method === 'timeout' ? rows.timeout(80) : rows.abortOn(controller.signal);
        const outcome = guarded.awaitClose(60_000).count();
        // The read goes on only after the guard has fired.
        void stalled()
          .then(() => sleep(100))
          .then(() => (controller.abort(), stopping!()));
        await expect(outcome).rejects.toMatchObject({ name: method === 'timeout' ? 'TimeoutError' : 'AbortError' });
      }),
    ),
  );
});

test("without awaitClose, a write on a generator's own connection is rolled back with it", () =>
  withTrial(sharedConnection, async (trial) => {
    await (await trial.rows()).prefetch(1).some(() => trial.stalled().then(() => true));
    await Promise.all([trial.write(), trial.unblock()]);
    await trial.expectConnectionBack();
    expect(await trial.isWriteKept()).toBe(false);
  }));
