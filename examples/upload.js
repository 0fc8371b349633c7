// Takes JSON Lines uploads of any size over HTTP/1 and HTTP/2, and answers 400 with the number of the first bad line.
//
//   node examples/upload.js
//   curl --data-binary @records.jsonl <the first URL that it prints>
//   curl --data-binary @records.jsonl --http2-prior-knowledge <the second>
import { once } from 'node:events';
import * as http1 from 'node:http';
import * as http2 from 'node:http2';
import { aiter } from 'hiterator';

function countRecords(chunks) {
  return (
    chunks
      // The limit bounds the memory that one upload can take.
      .lines({ maxLineLength: 2 ** 20 })
      // Blank lines are dropped after this step, so that they count towards a line's number.
      .map((line, index) => (line.trim() === '' ? undefined : parse(line, index + 1)))
      .filter((record) => record !== undefined)
      // A real program would save the records here. While it waits, so does the client.
      .count()
  );
}

function parse(line, number) {
  try {
    return JSON.parse(line);
  } catch (cause) {
    throw new SyntaxError(`line ${number} is not JSON: ${cause.message}`, { cause });
  }
}

async function handle(request, response) {
  const answer = (status, body) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
  const body = aiter(request);
  try {
    answer(200, { records: await countRecords(body.byRef()) });
  } catch (error) {
    answer(400, { error: explain(error) });
    // `byRef` has left the body open. Until the rest is read, an HTTP/1 connection can serve no other request.
    await body.catch(() => {}).count();
  }
}

/** An error of `lines` names the line too, and then an option, which is of no use to a client. */
function explain({ message }) {
  return message.replace(/^lines: /, '').replace(/: set the encoding.*/, ': send UTF-8');
}

for (const [name, { createServer }] of Object.entries({ 'HTTP/1': http1, 'HTTP/2': http2 })) {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  console.log(`${name} at http://127.0.0.1:${server.address().port}`);
}
