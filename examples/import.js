// Sends each record of a gzipped JSON Lines file to a flaky, rate-limited API, and saves the answers in a database.
// A line that cannot be imported goes to `dead_letters`. However the program ends, the next run goes on from there.
//
//   node examples/import.js FILE URL DATABASE_FOLDER
import { createReadStream, statSync } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { PGlite } from '@electric-sql/pglite';
import { SingleBar } from 'cli-progress';
import { aiter } from 'hiterator';

const [path, url, folder] = process.argv.slice(2);
if (!folder) throw new Error('Usage: node examples/import.js FILE URL DATABASE_FOLDER');
const limiter = aiter.limiter(50, 100);

async function lookUp({ line, text }, _index, signal) {
  const response = await fetch(url, { method: 'POST', body: text, signal });
  if (response.ok) return { line, answer: await response.json() };
  const { status, headers } = response;
  // This holds back every worker, not only the one that was refused.
  if (status === 429) limiter.pause(1000 * (Number(headers.get('retry-after')) || 1));
  await response.body?.cancel();
  throw Object.assign(new Error(`the API answered ${status}`), { status });
}

/** Any other failure, such as an API that stays down, says nothing about the record, and ends the run. */
const isInvalid = (error) => error.status === 422;

const setAside = (error, { line, text }) =>
  db.sql`INSERT INTO dead_letters VALUES (${line}, ${text}, ${error.message})`;
const save = (rows) => db.sql`INSERT INTO answers SELECT * FROM json_populate_recordset(null::answers, ${rows})`;

const db = new PGlite(folder);
await db.exec(`
  CREATE TABLE IF NOT EXISTS answers (line integer PRIMARY KEY, answer jsonb);
  CREATE TABLE IF NOT EXISTS dead_letters (line integer PRIMARY KEY, text text, reason text)`);

// Results keep their order, so every line up to the last answer is dealt with. Those after it are tried afresh.
const [{ done }] = (await db.sql`SELECT coalesce(max(line), 0) AS done FROM answers`).rows;
await db.sql`DELETE FROM dead_letters WHERE line > ${done}`;
console.log(`Starting at line ${done + 1}`);

const bar = new SingleBar({ format: '{bar} {percentage}% read, {count} imported', linewrap: true });
try {
  bar.start(statSync(path).size, 0, { count: 0 });
  const file = createReadStream(path);
  await aiter(file)
    .through(createGunzip())
    .lines()
    .map((text, index) => ({ line: index + 1, text }))
    .drop(done)
    .filter(({ text }) => text.trim() !== '')
    .tap(({ text }) => JSON.parse(text), { onError: setAside })
    .map(lookUp, {
      concurrency: 8,
      buffer: 100,
      limiter,
      timeout: 30_000,
      retry: { times: 5, when: (error) => !isInvalid(error) },
      onError: (error, record) => (isInvalid(error) ? setAside(error, record) : Promise.reject(error)),
    })
    .progress(({ count }) => bar.update(file.bytesRead, { count }), 100)
    .batch(100, 1000)
    .forEach(save);
} finally {
  bar.stop();
  await db.close();
}
console.log('Done');
