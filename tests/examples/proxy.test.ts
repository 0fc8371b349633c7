import { once } from 'node:events';
import { get, type IncomingMessage, type ServerResponse } from 'node:http';
import { aiter } from '../../src';
import { serve, start } from './support';

/** Starts a feed that the test answers by hand, the proxy, and a client of it. */
async function connect(headers = {}) {
  const [writer, calls] = aiter.channel<{ lastId: unknown; feed: ServerResponse }>();
  const feedUrl = await serve((request, feed) => writer.push({ lastId: request.headers['last-event-id'], feed }));
  const { child } = start(['proxy.js', feedUrl]);
  const [url] = await once(child.stdout, 'data');
  const [client] = (await once(get(url.trim(), { headers }), 'response')) as [IncomingMessage];
  const events = aiter(client.on('error', () => {})).lines({ separator: '\n\n' });
  const nextCall = async () => (await calls.toArray(1))[0];
  return { client, events, nextCall, nextLog: () => once(child.stderr, 'data').then(([line]) => line) };
}

const message = (id: number, data: string) => `id: ${id}\nevent: message\ndata: ${data}`;

test('resumes from the last id after each break, with no event lost, cut or repeated', async () => {
  const { events, nextCall } = await connect();
  const lastIds = [];
  // More breaks than it has retries, since an event starts their count afresh.
  for (let id = 1; id <= 5; id++) {
    const { lastId, feed } = await nextCall();
    lastIds.push(lastId);
    feed.write(`id: ${id}\ndata: é\n\ndata: no\ndata: id\n\nid: 99\ndata: cut sh`);
    expect(await events.toArray(2)).toEqual([message(id, 'é'), message(id, 'no\ndata: id')]);
    feed.destroy();
  }
  (await nextCall()).feed.writeHead(503).end();
  const { lastId, feed } = await nextCall();
  feed.end('id: 6\nevent: bye\ndata: last\n\n');
  expect(await events.toArray()).toEqual(['id: 6\nevent: bye\ndata: last']);
  expect([...lastIds, lastId]).toStrictEqual([undefined, '1', '2', '3', '4', '5']);
});

test("starts from the client's last id, and cuts the client off if the feed stays down", async () => {
  const { events, nextCall, nextLog } = await connect({ 'last-event-id': '41' });
  const log = nextLog();
  for (let attempt = 1; attempt <= 4; attempt++) {
    const { lastId, feed } = await nextCall();
    expect(lastId).toBe('41');
    feed.writeHead(503).end();
  }
  await expect(events.toArray()).rejects.toMatchObject({ code: 'ECONNRESET' });
  expect(await log).toBe('Ended: the feed answered 503\n');
});

test.each([
  ['has not answered yet', 0],
  ['has gone quiet', 1],
])('when the client leaves, it hangs up on a feed that %s', async (_, eventCount) => {
  const { client, events, nextCall, nextLog } = await connect();
  const { feed } = await nextCall();
  if (eventCount > 0) feed.write('data: one\n\n');
  await events.toArray(eventCount);
  client.destroy();
  const [log] = await Promise.all([nextLog(), once(feed, 'close')]);
  expect([log, feed.writableEnded]).toEqual(['Ended: Premature close\n', false]);
});
