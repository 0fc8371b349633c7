// Follows links from the given URLs, and stays on their hosts. It fetches each page once, and has at most two requests
// open to each host. Given no URL, it crawls the shop of shopSite.js. Ctrl-C stops it cleanly.
//
//   node examples/crawler.js [url...]
import { aiter, iter } from 'hiterator';
import { expand } from 'hiterator/operators';
import { startSite } from './shopSite.js';

const site = process.argv.length > 2 ? undefined : await startSite();
const roots = (site?.urls ?? process.argv.slice(2)).map((url) => new URL(url));
const origins = new Set(roots.map((url) => url.origin));

/** @type {(url: URL, index: number, signal: AbortSignal) => Promise<{ url: URL, status: number, links: string[] }>} */
async function load(url, _index, signal) {
  // A redirect counts as a link, so that it cannot lead off the hosts or round their limits.
  const response = await fetch(url, { signal, redirect: 'manual' });
  const { status, headers } = response;
  const html = await response.text();
  if (status >= 500) throw new Error(`answered ${status}`);
  // A real crawler would use an HTML parser.
  const links = Array.from(html.matchAll(/href="([^"]*)"/g), ([, link]) => link);
  const location = headers.get('location');
  return { url, status, links: location ? [location] : links };
}

/** @type {(page: { url: URL, links: string[] }) => Iterable<URL>} */
const linksToFollow = (page) =>
  iter(page.links)
    .filter((link) => URL.canParse(link, page.url.href))
    .map((link) => new URL(link, page.url))
    .filter((url) => origins.has(url.origin));

const interrupt = new AbortController();
process.once('SIGINT', () => interrupt.abort(new Error('interrupted')));

try {
  const products = await aiter(roots)
    .pipe(
      expand(load, linksToFollow, {
        // URLs that differ only in their fragment are one page.
        key: (url) => url.href.split('#')[0],
        concurrency: 16,
        serialBy: (url) => url.host,
        perKey: 2,
        // URLs that wait for a busy host count against this. With room for many, other hosts get their turn.
        buffer: 10_000,
        timeout: 10_000,
        retry: 2,
        onError: (error, url) => console.error(`Gave up on ${url}: ${error}`),
        signal: interrupt.signal,
      }),
    )
    .tap(({ status, url }) => console.log(`${status} ${url}`))
    .filter(({ status, url }) => status === 200 && url.pathname.startsWith('/products/'))
    .count();
  console.log(`Done: ${products} products`);
} catch (error) {
  console.error(`Stopped: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
} finally {
  site?.close();
}
