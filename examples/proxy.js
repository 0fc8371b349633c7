// Passes on a feed of server-sent events. If the feed breaks, it reconnects from the last id, and the client sees no gap.
// When the client leaves, it hangs up on the feed.
//
//   node examples/proxy.js FEED_URL
//   curl <the URL that it prints>
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import { aiter } from 'hiterator';

const [feedUrl] = process.argv.slice(2);
if (!feedUrl) throw new Error('Usage: node examples/proxy.js FEED_URL');

async function eventsAfter(id, signal) {
  const response = await fetch(feedUrl, { headers: id ? { 'last-event-id': id } : {}, signal });
  if (!response.ok) throw new Error(`the feed answered ${response.status}`);
  return (
    aiter(response.body)
      .through(new TextDecoderStream())
      .through(new EventSourceParserStream())
      // An id holds until the next one.
      .scan((previous, event) => ({ ...event, id: event.id ?? previous.id }), { id })
  );
}

const format = ({ id = '', event = 'message', data }) =>
  `id: ${id}\nevent: ${event}\ndata: ${data.replaceAll('\n', '\ndata: ')}\n\n`;

const server = createServer((request, response) => {
  response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  const events = aiter.defer((signal, last) => eventsAfter(last ? last.id : request.headers['last-event-id'], signal), {
    retry: 3,
  });
  // Given the chain itself, `pipeline` would not notice that the client has left until the next event.
  pipeline(Readable.from(events.map(format)), response).catch((error) => console.error(`Ended: ${error.message}`));
});

await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(`http://127.0.0.1:${server.address().port}`);
