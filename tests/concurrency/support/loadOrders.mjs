// Loads gzipped JSON Lines files into PGlite, which cannot run inside jest, and prints how each load ended.
import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { PGlite } from '@electric-sql/pglite';
import { aiter } from 'hiterator';

const db = new PGlite();
await db.exec('CREATE TABLE orders (id integer PRIMARY KEY, total integer NOT NULL)');

function parseOrder(line) {
  const order = JSON.parse(line);
  if (!Number.isInteger(order.total)) throw new TypeError('total is no integer');
  return order;
}

async function load({ path, abortsInBatch }) {
  const controller = new AbortController();
  const file = createReadStream(path);
  const report = { badLines: [], statements: [] };
  let ending = 'ROLLBACK';

  async function insert(orders, index) {
    if (index === abortsInBatch) controller.abort(new Error('aborted'));
    const sql = 'INSERT INTO orders SELECT * FROM json_populate_recordset(null::orders, $1)';
    await db.query(sql, [orders]);
    report.statements.push(`INSERT ${orders.length}`);
  }

  await db.exec('TRUNCATE orders');
  await db.exec('BEGIN');
  try {
    await aiter(file)
      .through(createGunzip())
      .lines()
      .mapSettled(parseOrder)
      .tap(({ status }, index) => status === 'rejected' && report.badLines.push(index + 1))
      .filterMap(({ value }) => value)
      .chunks(1000)
      .tap(insert, { signal: controller.signal, buffer: 0 })
      .pipe(async function* (batches) {
        yield* batches;
        ending = 'COMMIT';
      })
      .finally(async () => {
        await db.exec(ending);
        report.statements.push(ending);
      })
      .count();
  } catch (error) {
    report.error = error.message;
  }

  // This is copied before anything else is awaited, to show what had happened when the chain settled.
  const atTheEnd = { ...structuredClone(report), isFileClosed: file.destroyed, isInTransaction: db.isInTransaction() };
  const { rows } = await db.query('SELECT count(*)::integer AS count, sum(total)::integer AS total FROM orders');
  return { ...atTheEnd, table: rows[0] };
}

const reports = {};
for (const [name, job] of Object.entries(JSON.parse(process.argv[2]))) reports[name] = await load(job);
await db.close();
console.log(JSON.stringify(reports));
