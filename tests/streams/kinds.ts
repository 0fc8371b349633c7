// Each kind of real source, with the far end that feeds it. All of them are on this machine.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip, gzipSync } from 'node:zlib';
import { Minipass } from 'minipass';
import { Gunzip } from 'minizlib';
import { PassThrough as PassThrough3 } from 'readable-stream';
import { PassThrough as PassThroughX } from 'streamx';

export const HEAD = 'one\ntwo\n';
/** Larger than any stream's buffer, so that backpressure comes into play. */
export const TAIL = `${'x'.repeat(99)}\n`.repeat(2000);
export const FAILURE = new Error('the source failed');

/** A source whose far end has sent `HEAD`, and what that end can do next. A late reader awaits the action. */
export interface Link {
  source: any;
  /** All that it sends, if not `HEAD` and `TAIL`. */
  whole?: string;
  /** Sends `TAIL` and ends. */
  finish(): unknown;
  /** Reports an error. */
  fail(): unknown;
  /** Vanishes, or ends in the middle. */
  cut(): unknown;
  /** Called when reading is over. Says what the far end, or the source's owner, then sees. */
  aftermath(): unknown;
}

/** Takes what must be undone when the test is over. */
export type Defer = (undo: () => unknown) => void;

const ignore = () => {};
/** Unlike `once`, this adds no listener for errors, which would change what some streams do. */
const event = (emitter: any, name: string) => new Promise<any>((resolve) => emitter.once(name, resolve));

async function listen(server: net.Server, defer: Defer): Promise<number> {
  server.on('connection', (socket) => defer(() => socket.destroy()));
  defer(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as net.AddressInfo).port;
}

/** Resolves, when `stream` closes, to all that it gave and how it ended. */
function watch(stream: any): Promise<object> {
  const seen = { text: '', error: undefined };
  stream.on('data', (chunk) => (seen.text += chunk)).on('error', (error) => (seen.error = error.code));
  return event(stream, 'close').then(() => ({ ...seen, rstCode: stream.rstCode }));
}

function inMemory(source: any): Link {
  source.write(Buffer.from(HEAD));
  return {
    source,
    finish: () => (source.write(Buffer.from(TAIL)), source.end()),
    fail: () => source.destroy(FAILURE),
    cut: () => source.destroy(),
    aftermath: () => ({ isClosed: source.destroyed }),
  };
}

function gunzipping(source: any): Link {
  const tail = gzipSync(TAIL);
  source.write(gzipSync(HEAD));
  return {
    source,
    finish: () => source.end(tail),
    fail: () => source.end(Buffer.concat([tail.subarray(0, 10), Buffer.alloc(20, 0xff)])),
    cut: () => source.end(tail.subarray(0, tail.length / 2)),
    aftermath: () => ({ isClosed: source.destroyed }),
  };
}

async function http1Exchange(defer: Defer, method: string) {
  const server = http.createServer();
  const port = await listen(server, defer);
  const agent = new http.Agent({ keepAlive: true });
  defer(() => agent.destroy());
  const client = http.request({ host: '127.0.0.1', port, method, agent }).on('error', ignore);
  if (method === 'POST') client.write(HEAD);
  else client.end();
  const [request, response] = await once(server, 'request');
  return { client, request, response };
}

async function http2Exchange(defer: Defer, method: string, serverEvent: 'request' | 'stream') {
  const server = http2.createServer().on('sessionError', ignore);
  const port = await listen(server, defer);
  const connection = event(server, 'connection');
  const session = http2.connect(`http://127.0.0.1:${port}`).on('error', ignore);
  defer(() => session.destroy());
  const client = session.request({ ':method': method });
  if (method === 'POST') client.write(HEAD);
  const [request, response] = await once(server, serverEvent);
  return { client, session, request, response, serverSocket: await connection };
}

async function http1Download(defer: Defer, start: (port: number) => Promise<unknown>): Promise<Link> {
  const server = http.createServer((_, response) => response.write(HEAD));
  const port = await listen(server, defer);
  const [[, response], source] = await Promise.all([once(server, 'request'), start(port)]);
  const closed = event(response, 'close');
  return {
    source,
    finish: () => response.end(TAIL),
    fail: () => response.socket.write('not a chunk\r\n'),
    cut: () => response.socket.end(),
    aftermath: () => closed.then(() => ({ isSent: response.writableEnded })),
  };
}

export const KINDS: Record<string, (defer: Defer) => Link | Promise<Link>> = {
  file(defer) {
    const folder = mkdtempSync(join(tmpdir(), 'streams-'));
    defer(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'text'), HEAD + TAIL);
    const source = createReadStream(join(folder, 'text'));
    const closed = event(source, 'close');
    return {
      source,
      finish: ignore,
      fail: () => source.destroy(FAILURE),
      cut: () => source.destroy(),
      aftermath: () => closed.then(() => ({ fd: (source as any).fd })),
    };
  },

  async socket(defer) {
    const server = net.createServer();
    const source = net.connect(await listen(server, defer), '127.0.0.1');
    defer(() => source.destroy());
    const [[far]] = await Promise.all([once(server, 'connection'), once(source, 'connect')]);
    const closed = watch(far);
    far.write(HEAD);
    // A reset that arrives together with data can pass for an ordinary end.
    while (source.readableLength === 0) await nextTurn();
    return {
      source,
      finish: () => far.end(TAIL),
      fail: () => far.resetAndDestroy(),
      cut: () => far.destroy(),
      // Whether the far end gets a FIN or a reset depends on what the kernel still held.
      aftermath: () => closed.then(() => ({ isClosed: source.destroyed })),
    };
  },

  "child's output"(defer) {
    const child = spawn(process.execPath, ['--eval', 'process.stdin.pipe(process.stdout)']);
    defer(() => child.kill());
    const exit = event(child, 'exit');
    child.stdin.on('error', ignore).write(HEAD);
    return {
      source: child.stdout,
      whole: `${HEAD}three\n`,
      // Little enough for the child to exit unread, on which Node resumes its output.
      finish: () => (child.stdin.end('three\n'), exit),
      fail: () => (child.stdout.destroy(FAILURE), child.kill(), exit),
      cut: () => (child.kill(), exit),
      aftermath: () => (child.stdin.end(TAIL), exit.then((code) => ({ hasSucceeded: code === 0 }))),
    };
  },

  zlib: () => gunzipping(createGunzip()),
  minizlib: () => gunzipping(new Gunzip({})),
  PassThrough: () => inMemory(new PassThrough()),
  minipass: () => inMemory(new Minipass()),
  streamx: () => inMemory(new PassThroughX()),
  'readable-stream 3': () => inMemory(new PassThrough3()),

  async 'HTTP/1 request on the server'(defer) {
    const { client, request, response } = await http1Exchange(defer, 'POST');
    const answer = new Promise((resolve) => {
      client.on('error', () => resolve('no answer'));
      client.on('response', (reply) => resolve(watch(reply).then((seen) => [reply.statusCode, seen])));
    });
    return {
      source: request,
      finish: () => client.end(TAIL),
      fail: () => client.socket!.resetAndDestroy(),
      cut: () => client.destroy(),
      aftermath: () => (response.writeHead(400).end('answer'), answer),
    };
  },

  'HTTP/1 response on the client': (defer) =>
    http1Download(defer, (port) =>
      event(http.get({ host: '127.0.0.1', port, agent: false }).on('error', ignore), 'response'),
    ),

  "fetch's body": (defer) => http1Download(defer, async (port) => (await fetch(`http://127.0.0.1:${port}`)).body),

  async 'HTTP/2 request on the server'(defer) {
    const { client, session, request, response } = await http2Exchange(defer, 'POST', 'request');
    let status;
    let text = '';
    client.on('response', (headers) => (status = headers[':status'])).on('data', (chunk) => (text += chunk));
    const answer = Promise.race([event(client, 'end'), event(client, 'close')]).then(() => [status, text]);
    client.on('error', ignore);
    const closed = event(request, 'close');
    return {
      source: request,
      finish: () => client.end(TAIL),
      fail: () => (client.destroy(FAILURE), closed),
      cut: () => (session.destroy(), closed),
      aftermath: () => (response.writeHead(400).end('answer'), answer),
    };
  },

  async 'HTTP/2 stream on the server'(defer) {
    const { client, session, request: source } = await http2Exchange(defer, 'POST', 'stream');
    const closed = watch(client);
    source.respond();
    await event(client, 'response');
    return {
      source,
      finish: () => (client.end(TAIL), source.end('answer')),
      fail: () => (client.destroy(FAILURE), event(source, 'aborted')),
      cut: () => (session.destroy(), event(source, 'aborted')),
      aftermath: () => closed,
    };
  },

  async 'HTTP/2 response on the client'(defer) {
    const { client, request: far, serverSocket } = await http2Exchange(defer, 'GET', 'stream');
    const closed = watch(far);
    far.respond();
    far.write(HEAD);
    await event(client, 'response');
    return {
      source: client,
      finish: () => far.end(TAIL),
      fail: () => far.destroy(FAILURE),
      cut: () => (serverSocket.destroy(), event(client, 'close')),
      aftermath: () => closed,
    };
  },

  readline() {
    const input = new PassThrough();
    const source = createInterface({ input });
    // Lines that come before there is a reader are lost.
    setImmediate(() => input.write(HEAD));
    return {
      source,
      finish: () => input.end(TAIL),
      fail: () => input.destroy(FAILURE),
      cut: () => source.close(),
      aftermath: () => ({ listeners: EventEmitter.getEventListeners(source, 'line').length }),
    };
  },

  'web stream'() {
    let controller!: ReadableStreamDefaultController;
    const reasons: unknown[] = [];
    const source = new ReadableStream({
      start: (given) => (controller = given).enqueue(HEAD),
      cancel: (reason) => void reasons.push(reason),
    });
    return {
      source,
      finish: () => (controller.enqueue(TAIL), controller.close()),
      fail: () => controller.error(FAILURE),
      cut: () => controller.close(),
      aftermath: () => ({ reasons, isLocked: source.locked }),
    };
  },
};
