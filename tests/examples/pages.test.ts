import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

jest.setTimeout(30_000);

const EXAMPLES = join(__dirname, '../../examples');

const crawl = (...args: string[]) =>
  promisify(execFile)(process.execPath, [join(EXAMPLES, 'pages.js'), ...args], { timeout: 25_000 });

/** Lends the API in a process of its own, and gives the requests that it had. `log` has a line for each. */
async function requestsDuring(use: (url: string, log: NodeJS.EventEmitter) => Promise<unknown>) {
  const script = `
    import { startApi } from './flakyApi.js';
    const api = await startApi((request) => console.log(JSON.stringify(request)));
    console.log(api.url);
    process.stdin.on('end', api.close).resume();`;
  const server = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: EXAMPLES });
  const log = createInterface(server.stdout);
  const requests: { time: number; path: string; answer: number | 'hang' }[] = [];
  try {
    const [url] = await once(log, 'line');
    await use(
      url,
      log.on('line', (line) => requests.push(JSON.parse(line))),
    );
  } finally {
    server.stdin.end();
    await once(server, 'close');
  }
  return requests;
}

const productsIn = (output: string) => output.match(/product-\d+/g) ?? [];
const firstProducts = (length: number) => Array.from({ length }, (_, id) => `product-${id}`);

test('saves every product once, in order and in batches, and exits', async () => {
  const { stdout, stderr } = await crawl();
  expect(productsIn(stdout)).toEqual(firstProducts(40));
  expect(Math.max(...stdout.split('\n').map((line) => productsIn(line).length))).toBeLessThanOrEqual(8);
  expect(stdout).toMatch(/Done: 40 products\n$/);
  expect(stderr).toBe('');
});

test('gets past every fault, keeps to the limit with its retries, and waits as long as it is told', async () => {
  const requests = await requestsDuring(async (url) => {
    const { stdout } = await crawl(url);
    expect(productsIn(stdout)).toEqual(firstProducts(40));
    const progress = stdout.split('\n').filter((line) => line.startsWith('Saved'));
    expect(progress.length).toBeGreaterThanOrEqual(5);
    for (const line of progress) expect(line).toContain(`(${Number(productsIn(line).at(-1)!.slice(8)) + 1} so far)`);
  });
  expect(new Set(requests.map(({ answer }) => answer))).toEqual(new Set([200, 429, 500, 'hang']));

  const busiest = Math.max(
    ...requests.map(({ time }, at) => requests.slice(at).filter((later) => later.time < time + 200).length),
  );
  expect(busiest).toBeLessThanOrEqual(15);

  for (const { path, time } of requests.filter(({ answer }) => answer === 429)) {
    const next = requests.find((later) => later.path === path && later.time > time)!;
    // Timers count whole milliseconds.
    expect(next.time - time).toBeGreaterThan(998);
  }
});

test('does not try again after a 404', async () => {
  const requests = await requestsDuring(async (url) => {
    const stderr = 'Stopped after 0 products: GET /pages/0 answered 404\n';
    await expect(crawl(`${url}/missing`)).rejects.toMatchObject({ code: 1, stderr });
  });
  expect(requests).toHaveLength(1);
});

// Windows cannot send a signal that a process may handle.
const testWithSignals = process.platform === 'win32' ? test.skip : test;

testWithSignals('Ctrl-C while a request hangs leaves nothing that keeps the process alive', async () => {
  await requestsDuring(async (url, log) => {
    const running = crawl(url);
    log.on('line', (line) => line.includes('hang') && !running.child.killed && running.child.kill('SIGINT'));
    const { code, signal, stdout, stderr } = await running.catch((failure) => failure);
    expect([code, signal, stderr]).toEqual([
      1,
      null,
      `Stopped after ${productsIn(stdout).length} products: interrupted\n`,
    ]);
  });
});

testWithSignals('Ctrl-C stops it, with a count of what was saved', async () => {
  const running = crawl();
  running.child.stdout!.once('data', () => running.child.kill('SIGINT'));
  const { code, stdout, stderr } = await running.catch((failure) => failure);
  const saved = productsIn(stdout);
  expect([code, stderr]).toEqual([1, `Stopped after ${saved.length} products: interrupted\n`]);
  expect(saved).toEqual(firstProducts(saved.length));
});
