// The site that crawler.js reads by default: a shop with 40 products, and their reviews on a second host.
import { once } from 'node:events';
import { createServer } from 'node:http';

const PRODUCTS = 40;

/** Serves both hosts on loopback. */
export async function startSite() {
  /** @type {(path: string) => string[] | undefined} */
  function linksOn(path) {
    if (path === '/') return [`${shop.url}/products/0`, `${shop.url}/products/20`, `${shop.url}/sale`];
    const [, kind, number] = /^\/(products|reviews)\/(\d+)$/.exec(path) ?? [];
    const id = Number(number);
    if (!(id < PRODUCTS)) return undefined;
    if (kind === 'reviews') return [`${shop.url}/products/${id}#reviews`];
    return ['/', `${(id + 1) % PRODUCTS}`, `${(id * 7) % PRODUCTS}`, `${reviews.url}/reviews/${id}`];
  }

  async function startHost() {
    const server = createServer((request, response) => {
      const links = linksOn(request.url ?? '/');
      response.writeHead(links ? 200 : 404, { 'content-type': 'text/html' });
      response.end(links?.map((link) => `<a href="${link}">More</a>`).join('\n'));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
    return { server, url: `http://127.0.0.1:${port}` };
  }

  const [shop, reviews] = [await startHost(), await startHost()];
  return {
    urls: [shop.url, reviews.url],
    close: () => [shop, reviews].forEach(({ server }) => server.close().closeAllConnections()),
  };
}
