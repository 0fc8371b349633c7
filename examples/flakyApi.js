// The API that pages.js reads: 40 products in pages of 10, behind a rate limit, and with faults on purpose.
import { once } from 'node:events';
import { createServer } from 'node:http';

const PRODUCTS = 40;
const PAGE_SIZE = 10;
const LIMIT = { requests: 15, perMs: 200 };

/** How the first requests for a path are answered. */
const FAULTS = {
  '/pages/1': [500],
  '/pages/2': [429],
  '/products/2': [500, 500],
  '/products/5': [500],
  '/products/11': ['hang'],
  '/products/12': [429, 500],
  '/products/26': [500, 500, 500],
  '/products/27': [500, 500, 500],
  '/products/33': [500, 'hang'],
};

function contentOf(path) {
  const [, kind, number] = /^\/(pages|products)\/(\d+)$/.exec(path) ?? [];
  const n = Number(number);
  if (kind === 'products' && n < PRODUCTS) return { name: `product-${n}` };
  if (kind !== 'pages') return undefined;
  return { ids: Array.from({ length: PAGE_SIZE }, (_, at) => n * PAGE_SIZE + at).filter((id) => id < PRODUCTS) };
}

/** Serves on loopback. `onRequest` gets `{ time, path, answer }` for each request. */
export async function startApi(onRequest = () => {}) {
  const faults = structuredClone(FAULTS);
  let recent = [];

  const server = createServer(({ url: path }, response) => {
    const time = performance.now();
    recent = [...recent.filter((earlier) => time - earlier < LIMIT.perMs), time];
    const content = contentOf(path);
    const answer = recent.length > LIMIT.requests ? 429 : (faults[path]?.shift() ?? (content ? 200 : 404));
    onRequest({ time, path, answer });
    if (answer === 'hang') return;
    response.writeHead(answer, answer === 429 ? { 'retry-after': '1' } : {});
    response.end(answer === 200 ? JSON.stringify(content) : undefined);
  });

  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}
