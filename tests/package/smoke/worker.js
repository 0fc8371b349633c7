// A Cloudflare Worker whose requests share what is made at the top of the module. Each path answers with JSON.
import { aiter, iter } from 'hiterator';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const limiters = { steady: aiter.limiter(50, 1000), left: aiter.limiter(1, 100), aborted: aiter.limiter(2, 100) };
const options = { limiter: aiter.limiter(4, 50), concurrency: 2, retry: 1, timeout: 60_000 };
const reusable = aiter.reusable(() => aiter([1, 2, 3]).delay(1).batch(2, 60_000));
const ids = aiter(iter.range(Infinity)).rateLimit(1, 5).delay(1).timeout(60_000);
const busy = aiter(iter.range(Infinity))
  .filter((n) => n % 300_000 === 0)
  .timeout(60_000);
const cached = aiter([1, 2]).delay(1).cache();

/** Work that only the request which owns `request` may do. */
const echo = (request) => () => request.text();

const routes = {
  steady: (request) => aiter.attempt(echo(request), { limiter: limiters.steady }),
  // It answers with waits still in line, whose timers the host then drops.
  leave: () => [1, 2, 3].map(() => limiters.left.wait()).length,
  left: (request) => aiter.attempt(echo(request), { limiter: limiters.left }),
  aborted: (request) => aiter.attempt(echo(request), { limiter: limiters.aborted }),
  abort: () =>
    aiter
      .attempt(() => 'gone', { limiter: limiters.aborted, cost: 2, signal: AbortSignal.timeout(20) })
      .catch(() => 'gone'),
  options: () =>
    aiter([1, 2, 3])
      .map((n) => sleep(1).then(() => n), options)
      .toArray(),
  reusable: () => aiter(reusable).toArray(),
  ids: () => ids.toArray(2),
  busy: () => busy.toArray(1),
  cached: () => aiter(cached).toArray(),
};

export default {
  fetch: async (request) => Response.json(await routes[new URL(request.url).pathname.slice(1)](request)),
};
