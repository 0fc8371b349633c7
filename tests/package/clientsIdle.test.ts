// Chains stop while a real client's generator is idle. No `return()` reaches it, so each needs the manual's one line.
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { aiter } from 'hiterator';
import OpenAI from 'openai';
import { startMongo } from './clients/servers';
import { CASES, type Chain } from './clients/shapes';
import { inTime, until } from './clients/waiting';

/** A source that gives one item and then stays silent. */
interface Idle {
  /** With the manual's line. */
  items(): Chain;
  bare(): Chain;
  /** Whether the server still holds it. */
  isOpen(): boolean | Promise<boolean>;
  close(): unknown;
}

let sourcesMade = 0;

function testClosing(make: (name: string) => Idle) {
  const open = () => make(`source-${++sourcesMade}`);

  describe.each<[string, (items: Chain) => Chain]>([
    ['as it is', (items) => items],
    ['with awaitClose', (items) => items.awaitClose()],
  ])('%s', (_, wrap) => {
    test.concurrent.each(CASES)('$title', async ({ run }) => {
      const source = open();
      // The pause lets the chain ask for the second item.
      const stalled = () => until('the server holds it', source.isOpen).then(() => sleep(10));
      await inTime('the stop', run(wrap(source.items()), { stalled }));
      await until('the server has let go of it', async () => !(await source.isOpen()));
    });
  });

  test('without that line it stays open', async () => {
    const source = open();
    await source.bare().prefetch(1).first();
    await sleep(200);
    expect(await source.isOpen()).toBe(true);
    await source.close();
  });
}

describe('a MongoDB change stream', () => {
  let server: Awaited<ReturnType<typeof startMongo>>;
  let startAtOperationTime;
  const events = () => server.client.db('test').collection('events');

  beforeAll(async () => {
    server = await startMongo();
    startAtOperationTime = (await server.client.db('test').command({ ping: 1 })).operationTime;
    await events().insertOne({});
  });
  afterAll(() => server?.stop());

  testClosing((comment) => {
    const changes = events().watch([], { startAtOperationTime, comment });
    const cursors = [
      { $currentOp: { idleCursors: true } },
      { $match: { 'cursor.originatingCommand.comment': comment } },
    ];
    return {
      items: () => aiter(changes).finally(() => changes.close()),
      bare: () => aiter(changes),
      isOpen: async () => (await server.client.db('admin').aggregate(cursors).toArray()).length > 0,
      close: () => changes.close(),
    };
  });
});

describe("a stalled stream of OpenAI's SDK", () => {
  /** The responses that are open, by the first part of their path. */
  const responses = new Map<string, ServerResponse>();
  const server = createServer((request, response) => {
    const name = request.url!.split('/')[1];
    responses.set(name, response);
    response.on('close', () => responses.delete(name));
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.write(`data: ${JSON.stringify({ choices: [{ index: 0, delta: { content: 'Hello' } }] })}\n\n`);
  });

  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => server.close().closeAllConnections());

  testClosing((name) => {
    const baseURL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${name}`;
    const { completions } = new OpenAI({ baseURL, apiKey: 'unused', maxRetries: 0 }).chat;
    const request = { model: 'any', messages: [], stream: true as const };
    return {
      items: () => aiter.defer((signal) => completions.create(request, { signal })),
      bare: () => aiter(completions.create(request)),
      isOpen: () => responses.has(name),
      close: () => responses.get(name)!.end(),
    };
  });
});
