import { spawnSync } from 'node:child_process';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { serve, start } from './support';

const crawl = (...urls: string[]) => start(['crawler.js', ...urls]);
const page = (response: ServerResponse, ...links: string[]) =>
  response.end(links.map((link) => `<a href="${link}">`).join(''));
const paths = (length: number) => Array.from({ length }, (_, id) => `/products/${id}`);

test('crawls its own shop, fetches each page once, and exits', async () => {
  const { code, stdout, stderr } = await crawl().ended;
  expect([code, stderr]).toEqual([0, '']);
  const lines = stdout.trimEnd().split('\n');
  expect(lines.pop()).toBe('Done: 40 products');
  // Two home pages, a dead link, and each product with its reviews.
  expect([lines.length, new Set(lines).size]).toEqual([83, 83]);
});

test('has two requests open to each host and no more, and a stuck host holds up no other', async () => {
  const held: ServerResponse[] = [];
  let [served, heldAtEnd] = [0, 0];
  const release = () => served === 30 && held.length >= 2 && (heldAtEnd = held.length) && held.map((it) => it.end());

  const stuck = await serve(({ url }, response) => {
    if (url === '/') return page(response, ...paths(100), `${quick}/products/0`);
    if (heldAtEnd > 0) return response.end();
    held.push(response);
    release();
  });
  // Its pages are found one by one, behind all those of the other host.
  const quick = await serve(({ url }, response) => {
    if (url === '/') return response.end();
    page(response, ...(++served < 30 ? [`${served}`] : []));
    release();
  });

  expect((await crawl(stuck, quick).ended).stdout).toMatch(/Done: 130 products\n$/);
  expect(heldAtEnd).toBe(2);
});

test('retries, reports what stays broken, and leaves its hosts by no link or redirect', async () => {
  const requests: string[] = [];
  const other = await serve((_, response) => (requests.push('other host'), response.end()));
  const url = await serve(({ url }, response) => {
    const attempt = requests.filter((path) => path === url).length + 1;
    requests.push(url!);
    if (url === '/') return page(response, '#top', 'http://', other, '/away', '/moved', '/broken', '/flaky');
    if (url === '/broken' || (url === '/flaky' && attempt === 1)) response.writeHead(500);
    if (url === '/away' || url === '/moved')
      response.writeHead(301, { location: url === '/away' ? other : 'products/1' });
    response.end();
  });
  expect(await crawl(url).ended).toEqual({
    code: 0,
    stdout: expect.stringMatching(/Done: 1 products\n$/),
    stderr: `Gave up on ${url}/broken: Error: answered 500\n`,
  });
  expect(requests.sort().join(' ')).toBe('/ /away /broken /broken /broken /flaky /flaky /moved /products/1');
});

// Windows cannot send a signal that a process may handle.
(process.platform === 'win32' ? test.skip : test)('Ctrl-C while a request hangs stops it', async () => {
  const url = await serve(() => child.kill('SIGINT'));
  const { child, ended } = crawl(url);
  expect(await ended).toEqual({ code: 1, stdout: '', stderr: 'Stopped: interrupted\n' });
});

test('compiles under --strict', () => {
  const flags = '--ignoreConfig --noEmit --strict --checkJs --skipLibCheck --module nodenext --lib es2022 --types node';
  const args = [require.resolve('typescript/bin/tsc'), ...flags.split(' '), 'examples/crawler.js'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: join(__dirname, '../..'), encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
