import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

jest.setTimeout(30_000);

const crawl = () =>
  promisify(execFile)(process.execPath, [join(__dirname, '../../examples/crawler.js')], { timeout: 25_000 });

const productsIn = (output: string) => output.match(/product-\d+/g) ?? [];
const firstProducts = (length: number) => Array.from({ length }, (_, id) => `product-${id}`);

test('saves every product once, in order and in batches, and exits', async () => {
  const { stdout, stderr } = await crawl();
  expect(productsIn(stdout)).toEqual(firstProducts(40));
  expect(Math.max(...stdout.split('\n').map((line) => productsIn(line).length))).toBeLessThanOrEqual(8);
  expect(stdout).toMatch(/Done: 40 products\n$/);
  expect(stderr).toBe('');
});

// Windows cannot send a signal that a process may handle.
(process.platform === 'win32' ? test.skip : test)('Ctrl-C stops it, with a count of what was saved', async () => {
  const running = crawl();
  running.child.stdout!.once('data', () => running.child.kill('SIGINT'));
  const { code, stdout, stderr } = await running.catch((failure) => failure);
  const saved = productsIn(stdout);
  expect([code, stderr]).toEqual([1, `Stopped after ${saved.length} products: interrupted\n`]);
  expect(saved).toEqual(firstProducts(saved.length));
});
