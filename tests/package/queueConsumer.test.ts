// The queue consumer of docs/services.md, as it is printed there, on a real Valkey server.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'redis';
import { serviceRecipe } from '../examples/recipe';
import { inTime, until } from './clients/waiting';
import { freePort } from './clients/servers';
import { checkout, projectWith, tarball, tool } from './support';

const MESSAGES = 1500;
const ACCOUNTS = 13;
/** The last message is one of them, since no later offset covers for that one. */
const isPoison = (n: number) => n % 250 === 0;
const numbers = Array.from({ length: MESSAGES }, (_, at) => at + 1);

/** Messages take different times, so that they finish out of order. A line is on disk before its message counts as done. */
const MAIN = `
  import { appendFileSync } from 'node:fs';
  await consume(process.argv[2], async ({ id, message }) => {
    const n = parseInt(id);
    await new Promise((resolve) => setTimeout(resolve, (n * 7) % 11));
    if (message.body === 'poison') throw new Error('cannot be handled');
    appendFileSync(process.argv[3], n + '\\n');
  });`;

let project: string;
let url: string;
let server: ChildProcess;
let redis: ReturnType<typeof createClient>;
const consumers: ChildProcess[] = [];

beforeAll(async () => {
  project = projectWith(tarball);
  symlinkSync(join(checkout, 'node_modules/redis'), join(project, 'node_modules/redis'), 'junction');
  writeFileSync(join(project, 'consumer.mjs'), serviceRecipe("from 'redis'") + MAIN);

  const [valkey, port] = [tool('valkey'), await freePort()];
  let log = '';
  server = spawn(valkey, ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], { cwd: project });
  server.stdout!.on('data', (text) => (log += text));
  await until('the server is up', () => log.includes('Ready to accept connections') || server.exitCode !== null);
  if (server.exitCode !== null) throw new Error(`Valkey did not start:\n${log}`);
  url = `redis://127.0.0.1:${port}`;
  redis = createClient({ url });
  await redis.connect();
});

afterAll(async () => {
  redis?.destroy();
  if (server?.kill()) await once(server, 'close');
});

beforeEach(async () => {
  await redis.flushAll();
  await Promise.all(numbers.map((n) => send(n, isPoison(n) ? 'poison' : 'fine')));
});

afterEach(() => consumers.forEach((child) => child.kill('SIGKILL')));

const send = (n: number, body: string) => redis.xAdd('orders', `${n}-0`, { account: `${n % ACCOUNTS}`, body });
const offset = async () => parseInt((await redis.get('orders:offset')) ?? '0');
const deadLetters = async () => sorted((await redis.hKeys('orders:dead')).map((id) => parseInt(id)));
const sorted = (list: number[]) => [...list].sort((a, b) => a - b);
const isBlockedInRead = async () => /blocked_clients:1\b/.test(await redis.info('clients'));

/** Runs a consumer until `isTime`, and then sends it a signal. Returns what it handled, having checked each account's order. */
async function runUntil(isTime: (handled: number[]) => unknown, signal: 'SIGTERM' | 'SIGKILL') {
  const file = join(project, `handled-${consumers.length}`);
  appendFileSync(file, '');
  const read = () => readFileSync(file, 'utf8').split('\n').filter(Boolean).map(Number);
  const child = spawn(process.execPath, ['consumer.mjs', url, file], { cwd: project });
  consumers.push(child);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const closed = once(child, 'close');

  await until('it is time to stop the consumer', () => child.exitCode !== null || isTime(read()));
  child.kill(signal);
  const exit = await inTime('the consumer to exit', closed);
  expect({ exit, stderr }).toEqual({ exit: signal === 'SIGTERM' ? [0, null] : [null, signal], stderr: '' });

  const handled = read();
  for (let account = 0; account < ACCOUNTS; account++) {
    const own = handled.filter((n) => n % ACCOUNTS === account);
    expect(own).toEqual(sorted(own));
  }
  return handled;
}

const runToTheEnd = () => runUntil(async () => (await offset()) === MESSAGES && isBlockedInRead(), 'SIGTERM');
const goodUpTo = (last: number) => numbers.filter((n) => n <= last && !isPoison(n));

test('over SIGTERM, it finishes and commits what it has read, so each message is handled exactly once', async () => {
  const handled: number[] = [];
  for (const count of [1, 100, 200]) {
    handled.push(...(await runUntil((some) => some.length >= count, 'SIGTERM')));
    expect(sorted(handled)).toEqual(goodUpTo(await offset()));
  }
  expect(await offset()).toBeLessThan(MESSAGES);
  handled.push(...(await runToTheEnd()));
  expect(sorted(handled)).toEqual(goodUpTo(MESSAGES));
  expect(handled).not.toEqual(sorted(handled));
  expect(await deadLetters()).toEqual(numbers.filter(isPoison));
});

test('over SIGKILL, no offset is committed ahead of its messages, so none is lost', async () => {
  const handled: number[] = [];
  for (const count of [30, 170, 260, 310]) {
    handled.push(...(await runUntil((some) => some.length >= count, 'SIGKILL')));
    const [committed, done] = [await offset(), new Set([...handled, ...(await deadLetters())])];
    expect(numbers.filter((n) => n <= committed && !done.has(n))).toEqual([]);
  }
  expect(await offset()).toBeGreaterThan(0);
  handled.push(...(await runToTheEnd()));
  expect(sorted([...new Set(handled)])).toEqual(goodUpTo(MESSAGES));
  expect(await deadLetters()).toEqual(numbers.filter(isPoison));
});

test('after a restart, it tries no dead letter again, and waits for new messages', async () => {
  await runToTheEnd();
  await redis.del('orders:dead');
  await until('the last reader has gone', async () => !(await isBlockedInRead()));
  const sending = until('the consumer waits', isBlockedInRead).then(() => send(MESSAGES + 1, 'fine'));
  expect(await runUntil((some) => some.length > 0, 'SIGTERM')).toEqual([MESSAGES + 1]);
  await sending;
  expect([await offset(), await deadLetters()]).toEqual([MESSAGES + 1, []]);
});
