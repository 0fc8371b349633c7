import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { ON_A_TERMINAL, serve, start } from './support';

// Each process starts a database, which is slow on a busy machine.
jest.setTimeout(240_000);

const WORKERS = 8;
/** Further than the chain can read ahead of its first insert. */
const KILLED_AT = 450;

// A record's id is its line's number.
const LINES = Array.from({ length: 600 }, (_, index) => index + 1);
const BLANK = [7, 507];
// Frequent, so that the kill leaves dead letters beyond the last answer that was saved.
const NOT_JSON = LINES.filter((line) => line % 20 === 0);
const REFUSED = LINES.filter((line) => line % 20 === 10);
const SENT = LINES.filter((line) => !BLANK.includes(line) && !NOT_JSON.includes(line));
const textOf = (id: number) => (BLANK.includes(id) ? '' : NOT_JSON.includes(id) ? '{"id":' : JSON.stringify({ id }));

const folder = mkdtempSync(join(tmpdir(), 'import-'));
const [file, database] = [join(folder, 'records.jsonl.gz'), join(folder, 'database')];
writeFileSync(file, gzipSync(LINES.map(textOf).join('\n')));
afterAll(() => rmSync(folder, { recursive: true }));

type Handler = (id: number, response: ServerResponse) => unknown;

function answer(id: number, response: ServerResponse) {
  response.writeHead(REFUSED.includes(id) ? 422 : 200).end(JSON.stringify({ double: 2 * id }));
}

/** Fails the first request for some records, by a status or a lost connection. */
function flaky(): Handler {
  const seen = new Set<number>();
  return (id, response) => {
    const isFirst = !seen.has(id);
    seen.add(id);
    if (isFirst && id % 97 === 0) response.writeHead(500).end();
    else if (isFirst && id % 131 === 0) response.destroy();
    else answer(id, response);
  };
}

/** Answers one request with 429 once all workers are waiting, and the rest only when the client has heard that. */
async function refuseOne([[, refused], ...others]: Parameters<Handler>[]) {
  refused.writeHead(429, { 'retry-after': '1' }).write('Slow down');
  await once(refused, 'close');
  for (const [id, response] of others) answer(id, response);
}

async function runImport(handle: Handler, env = {}) {
  const requests: { id: number; time: number }[] = [];
  const url = await serve(async (request, response) => {
    // The kill can cut a request short.
    const { id } = (await json(request).catch(() => ({}))) as { id?: number };
    if (id === undefined) return;
    requests.push({ id, time: performance.now() });
    handle(id, response);
  });
  return { requests, ...start(['import.js', file, url, database], env) };
}

/** PGlite cannot run inside Jest. */
async function readTables() {
  const script = `
    import { PGlite } from '@electric-sql/pglite';
    const db = new PGlite(process.argv[1]);
    const tables = await db.exec('SELECT * FROM answers ORDER BY line; SELECT * FROM dead_letters ORDER BY line');
    console.log(JSON.stringify(tables.map(({ rows }) => rows)));
    await db.close();`;
  return JSON.parse((await start(['--input-type=module', '-e', script, database]).ended).stdout);
}

test('obeys a 429, gets past faults, and after a kill resumes to exactly the right rows', async () => {
  const held: Parameters<Handler>[] = [];
  const answerFlakily = flaky();
  const first = await runImport((id, response) => {
    if (held.length < WORKERS) return held.push([id, response]) === WORKERS && refuseOne(held);
    if (id >= KILLED_AT) return first.child.kill('SIGKILL');
    answerFlakily(id, response);
  });
  expect(await first.ended).toMatchObject({ stdout: 'Starting at line 1\n', stderr: '' });
  expect(first.child.killed).toBe(true);
  // Seven workers were free to go on, and none did.
  expect(first.requests[WORKERS].time - first.requests[WORKERS - 1].time).toBeGreaterThan(995);

  const second = await runImport(flaky(), ON_A_TERMINAL);
  const { code, stdout, stderr } = await second.ended;
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^Starting at line \d+\nDone\n$/)]);
  const resumedAt = Number(/\d+/.exec(stdout)![0]);
  expect(resumedAt).toBeGreaterThan(1);
  expect(resumedAt).toBeLessThanOrEqual(KILLED_AT);
  expect(new Set(second.requests.map(({ id }) => id))).toEqual(new Set(SENT.filter((id) => id >= resumedAt)));

  const imported = SENT.filter((line) => !REFUSED.includes(line));
  expect(stderr).toMatch(/-+ 0% read, 0 imported/);
  expect(stderr).toContain(`= 100% read, ${imported.filter((line) => line >= resumedAt).length} imported`);

  const [answers, deadLetters] = await readTables();
  expect(answers).toEqual(imported.map((line) => ({ line, answer: { double: 2 * line } })));
  expect(deadLetters).toEqual(
    LINES.filter((line) => NOT_JSON.includes(line) || REFUSED.includes(line)).map((line) => ({
      line,
      text: textOf(line),
      reason: REFUSED.includes(line) ? 'the API answered 422' : expect.stringContaining('JSON'),
    })),
  );
});
