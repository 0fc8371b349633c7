import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as http1 from 'node:http';
import * as http2 from 'node:http2';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { aiter } from '../../src';

const RECORD = '{"name":"Zoë"}\n';
/** More than the buffers of a connection hold, so the client is still sending when the answer comes. */
const MANY = 500_000;

const server = spawn(process.execPath, [join(__dirname, '../../examples/upload.js')]);
const sessions: http2.ClientHttp2Session[] = [];
let urls: string[];

beforeAll(async () => {
  const lines = await aiter(server.stdout).lines().toArray(2);
  urls = lines.map((line) => line.replace(/.* at /, ''));
});

afterAll(() => {
  sessions.forEach((session) => session.destroy());
  server.kill();
});

/** Each starts an upload, and gives the stream to write it to and a way to wait for the answer. */
const CLIENTS = {
  'HTTP/1'() {
    const request = http1.request(urls[0], { method: 'POST' });
    return { request, answer: () => once(request, 'response').then(([reply]) => [reply.statusCode, reply]) };
  },
  'HTTP/2'() {
    sessions.push(http2.connect(urls[1]));
    const request = sessions.at(-1)!.request({ ':method': 'POST' });
    return { request, answer: () => once(request, 'response').then(([headers]) => [headers[':status'], request]) };
  },
};

describe.each(Object.entries(CLIENTS))('over %s', (_, start) => {
  async function upload(content: string | Buffer, { isWhole = true } = {}) {
    const { request, answer } = start();
    request.on('error', () => {}).write(content);
    if (isWhole) request.end();
    const [status, body] = await answer();
    const result = [status, await json(body)];
    request.destroy();
    return result;
  }

  test.each([
    ['nothing', '', 0],
    ['a large upload', RECORD.repeat(MANY), MANY],
    ['files from Windows, joined', '\uFEFFnull\r\n\r\n\uFEFF0\r\n{}', 3],
  ])('counts the records of %s', async (_, content, records) => {
    expect(await upload(content)).toEqual([200, { records }]);
  });

  test.each([
    ['bad JSON after a blank line', `${RECORD}\n{oops}\n${RECORD}`, /^line 3 is not JSON: /],
    ['bad JSON early in a large upload', `${RECORD}oops\n${RECORD.repeat(MANY)}`, /^line 2 is not JSON: /],
    ['a last line that is cut off', `${RECORD.repeat(9999)}{"na`, /^line 10000 is not JSON: /],
    ['a code page', Buffer.from(`{}\n${RECORD}`, 'latin1'), /^line 2 is not valid utf-8: send UTF-8$/],
    ['gzip', gzipSync(RECORD), /^line 1 is gzip data/],
    ['an endless line', `{}\n${'1'.repeat(2 ** 21)}`, /^line 2 is longer than/],
  ])('answers 400 to %s, and names the line', async (_, content, message) => {
    expect(await upload(content)).toEqual([400, { error: expect.stringMatching(message) }]);
  });

  test('answers a bad line without waiting for the rest', async () => {
    expect(await upload('oops\n', { isWhole: false })).toEqual([400, { error: expect.stringMatching(/^line 1 /) }]);
  });

  test('outlives a client that leaves in the middle', async () => {
    const { request } = start();
    await new Promise((resolve) => request.on('error', () => {}).write(RECORD, resolve));
    request.destroy();
    expect(await upload(RECORD)).toEqual([200, { records: 1 }]);
  });
});
