// What only a process of its own can show: a kill, and a heap that is a fraction of the input.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { iter } from 'hiterator';
import { examplesIn } from '../docs/support/examples';
import { instrument } from '../docs/support/instrument';
import { useDisk } from './support';

const disk = useDisk();
const cwd = join(__dirname, '../..');
const HEAP_MB = 24;

/** `job` is copied as text, so it sees no closure. */
const scriptOf = (job: (tools: any) => unknown) => `
  const { aiter, iter } = require('hiterator');
  const { sortOnDisk } = require('hiterator/disk');
  const sort = (options) => sortOnDisk({ memory: 4e6, directory: ${JSON.stringify(disk.directory)}, ...options });
  (${job})({ aiter, iter, sort }).then((result) => console.log(JSON.stringify(result)));`;

const runInSmallHeap = (job: (tools: any) => unknown) => outputOf('-e', scriptOf(job));

function outputOf(...program: string[]) {
  const args = [`--max-old-space-size=${HEAP_MB}`, '--max-semi-space-size=1', ...program];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 50_000 });
  return status === 0 ? JSON.parse(stdout) : stderr;
}

test('a kill leaves no file', async () => {
  const job = ({ aiter, iter, sort }) =>
    aiter(iter.range(Infinity))
      .tap((n) => n === 100 && console.log('writing'))
      .pipe(sort({ memory: 1 }))
      .count();
  const child = spawn(process.execPath, ['-e', scriptOf(job)], { cwd });
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
  expect(readdirSync(disk.directory)).toEqual([]);
});

describe('with 80 MB of input or more', () => {
  test('many small rows fit', () => {
    const job = ({ aiter, iter, sort }) =>
      aiter(iter.range(2e5))
        .map((n) => ({ id: (n * 7919) % 2e5, note: Buffer.alloc(400, n).toString('latin1') }))
        .pipe(sort({ key: ({ id }) => id }))
        .filter(({ id }, index) => id === index)
        .count();
    expect(runInSmallHeap(job)).toBe(2e5);
  });

  test('so do large items of two bytes a character, among small ones', () => {
    const job = ({ aiter, iter, sort }) =>
      aiter(iter.range(20_000))
        .map((n) => Buffer.alloc(n % 100 ? 2 : 5e5, 1 + (n % 200)).toString('utf16le'))
        .pipe(sort({ key: (text) => text.length }))
        .chunkBy((text) => text.length > 1 && {})
        .count();
    expect(runInSmallHeap(job)).toBe(1 + 200);
  });

  test('so do short fields that were cut out of long lines', () => {
    const job = ({ aiter, iter, sort }) =>
      aiter(iter.range(1e5))
        .map((n) => Buffer.alloc(1000, n).toString('latin1').slice(0, 20))
        .pipe(sort())
        .dedup()
        .count();
    expect(runInSmallHeap(job)).toBe(256);
  });

  test('the check can see items that are held', () => {
    const job = ({ aiter, iter }) =>
      aiter(iter.range(2e5))
        .map((n) => Buffer.alloc(400, n).toString('latin1'))
        .sort()
        .first();
    expect(runInSmallHeap(job)).toContain('out of memory');
  });
});

test('the recipe joins two files that are each larger than the heap', () => {
  const ROWS = 60_000;
  const note = 'x'.repeat(600);
  function writeRows(name: string, rowOf: (n: number) => object): string {
    const path = join(disk.directory, name);
    const lines = iter.range(ROWS).map((n) => `${JSON.stringify({ ...rowOf((n * 7919) % ROWS), note })}\n`);
    for (const chunk of lines.chunks(10_000)) appendFileSync(path, chunk.join(''));
    expect(statSync(path).size).toBeGreaterThan(HEAP_MB * 2 ** 20);
    return path;
  }
  // Each customer comes twice, and every other one has four orders.
  const paths = [
    writeRows('customers', (n) => ({ id: n >> 1, name: 'Ada' })),
    writeRows('orders', (n) => ({ id: 'sold', customerId: 2 * (n >> 2) })),
  ];

  const page = 'docs/recipes.md';
  const recipe = examplesIn(page, readFileSync(join(cwd, page), 'utf8')).find(({ code }) =>
    code.includes('sortOnDisk'),
  );
  const program = `const checkStated = () => {};
    ${instrument(recipe.code, recipe.language).script}
    console.log(JSON.stringify([...(await salesOf(...${JSON.stringify(paths)}).countBy(String))]));`;
  const output = outputOf('--input-type=module', '-e', program);
  for (const path of paths) rmSync(path);
  expect(output).toEqual([
    ['Ada sold', ROWS],
    ['Ada none', ROWS / 4],
  ]);
});
