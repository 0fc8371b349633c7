// Jobs with a small answer, each in a process whose heap is a fraction of its input.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { iter } from '../../src';

const HEAP_MB = 16;
const ROWS = 300_000;
const NOTE = 'x'.repeat(200);

const folder = mkdtempSync(join(tmpdir(), 'capped-heap-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Each score from 0 to `ROWS - 1` occurs once. */
const scoreOf = (n: number) => (n * 7919) % ROWS;

function writeRows(name: string, idOf: (n: number) => number): void {
  const path = join(folder, name);
  const lineOf = (n: number) => `{"id":${idOf(n)},"score":${scoreOf(n)},"note":"${NOTE}"}\n`;
  for (const lines of iter.range(ROWS).map(lineOf).chunks(10_000)) appendFileSync(path, lines.join(''));
  expect(statSync(path).size).toBeGreaterThan(4 * HEAP_MB * 2 ** 20);
}

beforeAll(() => {
  writeRows('twos', (n) => 2 * n);
  writeRows('threes', (n) => 3 * n);
});

/** `job` is copied as text, so it sees no closure. */
function run(job: (tools: any) => unknown, heapMegabytes = HEAP_MB) {
  const script = `
    const { aiter, iter } = require('hiterator');
    const rowsOf = (name) =>
      aiter(require('node:fs').createReadStream(${JSON.stringify(folder)} + '/' + name)).lines().map((line) => JSON.parse(line));
    Promise.resolve((${job})({ aiter, iter, rowsOf })).then((result) => console.log(JSON.stringify(result)));`;
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${heapMegabytes}`, '--max-semi-space-size=1', '-e', script],
    { cwd: join(__dirname, '../..'), encoding: 'utf8', timeout: 50_000 },
  );
  return status === 0 ? JSON.parse(stdout) : stderr;
}

test('top-k by key', () => {
  const job = ({ rowsOf }) =>
    rowsOf('twos')
      .sortBy((row) => row.score, { descending: true, limit: 3 })
      .map((row) => row.score)
      .toArray();
  expect(run(job)).toEqual([ROWS - 1, ROWS - 2, ROWS - 3]);
});

test('top-k by comparator, where each row beats all before it', () => {
  const job = ({ rowsOf }) =>
    rowsOf('twos')
      .sort((a, b) => b.id - a.id, { limit: 2 })
      .map((row) => row.id)
      .toArray();
  expect(run(job)).toEqual([2 * (ROWS - 1), 2 * (ROWS - 2)]);
});

test('joinSorted of two sorted files', () => {
  const job = async ({ rowsOf }) =>
    Object.fromEntries(
      await rowsOf('twos')
        .joinSorted(rowsOf('threes'), (row) => row.id)
        .countBy(({ left, right }) => `${left.length} and ${right.length}`),
    );
  const shared = ROWS / 3;
  expect(run(job)).toEqual({ '1 and 1': shared, '1 and 0': ROWS - shared, '0 and 1': ROWS - shared });
});

test('reduceBy with few keys', () => {
  const job = async ({ rowsOf }) =>
    Object.fromEntries(
      await rowsOf('twos').reduceBy(
        (row) => (row.score % 2 ? 'odd' : 'even'),
        (total, row) => total + row.score,
        () => 0,
      ),
    );
  const half = ROWS / 2;
  expect(run(job)).toEqual({ even: half * (half - 1), odd: half * half });
});

test('a keyed set operation holds the keys alone', () => {
  const job = ({ rowsOf }) =>
    rowsOf('twos')
      .intersection(rowsOf('threes'), { key: (row) => row.id % 1000 })
      .count();
  expect(run(job)).toBe(ROWS);
});

test('the check can see rows that are held', () => {
  const job = ({ rowsOf }) =>
    rowsOf('twos')
      .sortBy((row) => row.score)
      .first();
  expect(run(job)).toContain('out of memory');
});

describe('with a heap of twice the text', () => {
  const [textMegabytes, idleMegabytes] = [32, 8];
  const heap = 2 * textMegabytes + idleMegabytes;

  test('join fits', () => {
    // Searching the text makes the engine lay it out in one piece, as any use of it would.
    const job = ({ iter }) => {
      const text = iter.range(1e6, 5e6).join();
      return [text.length, text.indexOf('4999999')];
    };
    expect(run(job, heap)).toEqual([32e6 - 1, 32e6 - 8]);
  });

  test('adding item by item does not', () => {
    const job = ({ iter }) => iter.range(1e6, 5e6).reduce((text, n) => `${text},${n}`, '').length;
    expect(run(job, heap)).toContain('out of memory');
  });
});
