import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Exchange {
  path: string;
  response: ServerResponse;
  /** Resolves when the server sees this request's connection close. */
  hungUp: Promise<unknown>;
}

const stops: (() => void)[] = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));

/** Serves on loopback until the test ends. A response that `respond` does not end stays open. */
export async function serve(respond: (response: ServerResponse, path: string) => unknown) {
  const exchanges: Exchange[] = [];
  const server = createServer(({ url, socket }, response) => {
    exchanges.push({ path: url!, response, hungUp: new Promise((resolve) => socket.once('close', resolve)) });
    respond(response, url!);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stops.push(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    exchanges,
    /** Resolves once the server has had this many requests. */
    async received(count: number) {
      while (exchanges.length < count) await once(server, 'request');
    },
  };
}
