// Crawls a paged API: lists the products, fetches each one's details a few at a time within the API's rate limit,
// and saves them in batches. Ctrl-C stops it cleanly. The API is a local server that this program starts.
//
//   node examples/crawler.js
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { aiter, iter } from 'hiterator';

function crawl(api, stop) {
  async function get(path, signal) {
    const response = await fetch(api + path, { signal });
    if (!response.ok) throw new Error(`GET ${path} answered ${response.status}`);
    return response.json();
  }

  return (
    aiter
      // A page is fetched only when the ids of the one before have run out.
      .successors(get('/pages/0', stop), (page) => page.next && get(page.next, stop))
      .flatMap((page) => page.ids)
      // At most 10 requests for details start in any 200 ms, and at most 4 are open at once.
      .rateLimit(10, 200)
      .map((id, _index, signal) => get(`/products/${id}`, signal), { concurrency: 4 })
      // A batch goes out when it has 8 products, or when its first has waited 100 ms.
      .batch(8, 100)
      // This guards everything above it: the requests in flight are aborted, and the timers cleared.
      .abortOn(stop)
  );
}

/** A slow API with 4 pages of 10 products. */
async function startApi() {
  const server = createServer(async (request, response) => {
    const [, kind, number] = request.url.split('/');
    const n = Number(number);
    const ids = iter.range(10 * n, 10 * n + 10).toArray();
    const body = kind === 'pages' ? { ids, next: n < 3 ? `/pages/${n + 1}` : null } : { name: `product-${n}` };
    await sleep(10 + Math.random() * 30);
    response.end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

const server = await startApi();
const interrupt = new AbortController();
process.once('SIGINT', () => interrupt.abort(new Error('interrupted')));

let saved = 0;
try {
  for await (const products of crawl(`http://127.0.0.1:${server.address().port}`, interrupt.signal)) {
    // A real program would write to its database here. While it waits, so does the crawl.
    console.log(`Saved ${products.map(({ name }) => name).join(', ')}`);
    saved += products.length;
  }
  console.log(`Done: ${saved} products`);
} catch (error) {
  console.error(`Stopped after ${saved} products: ${error.message}`);
  process.exitCode = 1;
} finally {
  server.close();
  server.closeAllConnections();
}
