// Reads a flaky paged API within its rate limit, and saves the products in batches. Ctrl-C stops it cleanly.
// Given no URL, it starts the API of flakyApi.js, which answers some requests with 429 or 500 and hangs on others.
//
//   node examples/pages.js [url]
import { aiter, iter } from 'hiterator';
import { startApi } from './flakyApi.js';

const api = process.argv[2] ? { url: process.argv[2] } : await startApi();

async function get(path, signal) {
  const response = await fetch(api.url + path, { signal });
  if (response.ok) return response.json();
  await response.body?.cancel();
  const { status, headers } = response;
  const retryAfterMs = 1000 * Number(headers.get('retry-after'));
  throw Object.assign(new Error(`GET ${path} answered ${status}`), { status, retryAfterMs });
}

const politely = {
  // Pages, products and retries share this. The API allows 15, which leaves room for the 5 that may be on their way.
  limiter: aiter.limiter(10, 200),
  timeout: 1000,
  retry: {
    times: 5,
    // A timeout or a lost connection has no status.
    when: ({ status }) => status === undefined || status === 429 || status >= 500,
    delay: ({ retryAfterMs }, attempt) => retryAfterMs || 10 * 2 ** attempt,
  },
};

let saved = 0;

/** A real program would write to its database here. While it waits, no more is fetched than the buffers hold. */
function save(products) {
  saved += products.length;
  console.log(`Saved ${products.map(({ name }) => name).join(', ')} (${saved} so far)`);
}

const interrupt = new AbortController();
process.once('SIGINT', () => interrupt.abort(new Error('interrupted')));

try {
  await aiter(iter.range(Infinity))
    .map((number, _index, signal) => get(`/pages/${number}`, signal), { ...politely, buffer: 0 })
    .takeWhile((page) => page.ids.length > 0)
    .flatMap((page) => page.ids)
    // The buffer lets the other workers go on while one product waits for its next attempt.
    .map((id, _index, signal) => get(`/products/${id}`, signal), { ...politely, concurrency: 4, buffer: 20 })
    // A batch goes out when it has 8 products, or when its first has waited 100 ms.
    .batch(8, 100)
    .finally(() => api.close?.())
    // The signal stops everything above it: requests are aborted, timers cleared, and a save under way is awaited.
    .forEach(save, { signal: interrupt.signal });
  console.log(`Done: ${saved} products`);
} catch (error) {
  console.error(`Stopped after ${saved} products: ${error.message}`);
  process.exitCode = 1;
}
