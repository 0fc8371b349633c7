import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const HEAP_MB = 24;
const BLOCKS = 2400;

const folder = mkdtempSync(join(tmpdir(), 'rare-lines-'));
const log = join(folder, 'server.log');
afterAll(() => rmSync(folder, { recursive: true }));

// Five times the heap, with a rare line in every chunk.
beforeAll(() => {
  const block = `${'INFO request served in the usual time, as expected\n'.repeat(1000)}ERROR the disk is nearly full\n`;
  for (let n = 0; n < BLOCKS / 100; n++) appendFileSync(log, block.repeat(100));
});

function countRare(lines: string) {
  const script = `
    const { aiter } = require('hiterator');
    const open = (encoding) => aiter(require('node:fs').createReadStream(${JSON.stringify(log)}, encoding));
    ${lines}.filter((line) => line.startsWith('ERROR')).toArray().then((rare) => console.log(String(rare.length)));`;
  const args = [`--max-old-space-size=${HEAP_MB}`, '-e', script];
  return spawnSync(process.execPath, args, { cwd: join(__dirname, '../..'), encoding: 'utf8', timeout: 50_000 });
}

test.each([`open().lines()`, `open('utf8').lines({ separator: '\\n' })`])(
  'the rare lines of a log larger than the heap fit in it: %s',
  (lines) => {
    expect(countRare(lines)).toMatchObject({ status: 0, stdout: `${BLOCKS}\n` });
  },
);

test('the check can see lines that hold their chunks', () => {
  expect(countRare(`open('utf8').flatMap((text) => text.split('\\n'))`).stderr).toContain('out of memory');
});
