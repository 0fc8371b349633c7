// The recipe for server-sent events runs with no sockets. This serves them with `node:http`, as the text under it says.
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { aiter } from '../../src';
import { share } from '../support/operatorsEntry';
import { serve } from './support';

/** Together far more than the buffers of a socket hold. */
const [EVENTS, PADDING] = [600, 'x'.repeat(64 * 1024)];

test('a stalled client delays nobody, a late one gets the latest event, and the last to leave closes the feed', async () => {
  const [writer, feed] = aiter.channel<number>();
  const events = share(() => feed, { replay: 1, capacity: 20 });
  const endings: Promise<unknown>[] = [];
  const url = await serve((_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    const chain = aiter(events).map((id) => `id: ${id}\ndata: ${PADDING}\n\n`);
    endings.push(pipeline(Readable.from(chain), response).catch((error) => error.code ?? error.name));
  });

  async function connect() {
    const [response] = (await once(get(url), 'response')) as [IncomingMessage];
    return aiter(response)
      .lines()
      .filterMap((line) => (line.startsWith('id: ') ? Number(line.slice(4)) : undefined));
  }

  const [fast, stalled] = [await connect(), await connect()];
  for (let id = 0; id < EVENTS; id++) {
    await writer.push(id);
    expect((await fast.next()).value).toBe(id);
  }
  const late = await connect();
  expect((await late.next()).value).toBe(EVENTS - 1);

  const before = await stalled.catch(() => []).toArray();
  expect(before).toEqual(before.map((_, id) => id));
  expect([before.length < EVENTS, await endings[1]]).toEqual([true, 'RangeError']);

  await Promise.all([fast.return(), endings[0]]);
  expect(writer.isOpen).toBe(true);
  await Promise.all([late.return(), endings[2]]);
  expect(writer.isOpen).toBe(false);
});
