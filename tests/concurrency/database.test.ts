// One chain loads a gzipped JSON Lines file into a real database, all or nothing. It is in support/loadOrders.mjs.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { upTo } from './support/sources';

const orders = upTo(10_500).map((id) => JSON.stringify({ id, total: 2 }));
const lines = [...orders.slice(0, 6), '{"id":', ...orders.slice(6), '{"id":-1,"total":"free"}'];
// Stored, not compressed, so that the file is several chunks long.
const pack = (list: string[]) => gzipSync(list.join('\n'), { level: 0 });

const folder = mkdtempSync(join(tmpdir(), 'hiterator-'));
let reports: Record<string, any>;

beforeAll(async () => {
  function file(name: string, bytes: Buffer) {
    writeFileSync(join(folder, name), bytes);
    return { path: join(folder, name) };
  }
  const whole = file('whole.gz', pack(lines));
  const jobs = {
    whole,
    cutShort: file('cut.gz', pack(lines).subarray(0, 150_000)),
    duplicate: file('duplicate.gz', pack([...orders.slice(0, 2500), ...orders])),
    missing: { path: join(folder, 'missing.gz') },
    aborted: { ...whole, abortsInBatch: 2 },
    abortedLast: { ...whole, abortsInBatch: 10 },
  };
  const args = [join(__dirname, 'support/loadOrders.mjs'), JSON.stringify(jobs)];
  reports = JSON.parse((await promisify(execFile)(process.execPath, args, { timeout: 110_000 })).stdout);
}, 120_000);

afterAll(() => rmSync(folder, { recursive: true }));

const inserts = (count: number) => Array(count).fill('INSERT 1000');
const ENDED = { isFileClosed: true, isInTransaction: false };
const ROLLED_BACK = { ...ENDED, table: { count: 0, total: null } };

test('the good rows are committed in batches, and the bad ones set aside', () => {
  expect(reports.whole).toEqual({
    ...ENDED,
    statements: [...inserts(10), 'INSERT 500', 'COMMIT'],
    badLines: [7, 10_502],
    table: { count: 10_500, total: 21_000 },
  });
});

test('a file that is cut short is rolled back, and its last part of a line is no bad row', () => {
  const { statements, ...rest } = reports.cutShort;
  expect(rest).toEqual({ ...ROLLED_BACK, error: 'unexpected end of file', badLines: [7] });
  expect(statements).toEqual([...inserts(statements.length - 1), 'ROLLBACK']);
  expect(statements.length).toBeGreaterThan(1);
});

test.each([
  ['an error of the database', 'duplicate', /duplicate key/, inserts(2)],
  ['a missing file', 'missing', /ENOENT/, []],
  ['an abort, once the insert under way has ended,', 'aborted', /^aborted$/, inserts(3)],
  ['an abort during the last insert', 'abortedLast', /^aborted$/, [...inserts(10), 'INSERT 500']],
])('%s rolls back', (_, name, error, before) => {
  expect(reports[name]).toMatchObject({
    ...ROLLED_BACK,
    error: expect.stringMatching(error),
    statements: [...before, 'ROLLBACK'],
  });
});
