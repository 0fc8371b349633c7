import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start } from './support';

let folder: string;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'split-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const record = (region: string, id = 0) => `${JSON.stringify({ id, region })}\n`;
const records = (length: number) => Array.from({ length }, (_, id) => record(`r${id % 7}`, id));
const ofRegion = (lines: string[], region: string) => lines.filter((line) => line.includes(`"${region}"`)).join('');
const read = (region: string) => readFileSync(join(folder, `${region}.jsonl`), 'utf8');
const REGIONS = ['r0', 'r1', 'r2', 'r3', 'r4', 'r5', 'r6'];

function split() {
  const { child, ended } = start(['split.js', 'region', folder]);
  // It may stop reading before all is written.
  return { input: child.stdin.on('error', () => {}), ended };
}

test('each key gets a file with its lines, in order', async () => {
  const lines = records(50_000);
  const { input, ended } = split();
  input.end(`${lines.join('')}\n${record('a/b')}`);
  const stdout = [...REGIONS, 'a%2Fb'].map((name) => `${join(folder, name)}.jsonl\n`).join('');
  expect(await ended).toEqual({ code: 0, stdout, stderr: '' });
  for (const region of REGIONS) expect(read(region)).toBe(ofRegion(lines, region));
  expect(read('a%2Fb')).toBe(record('a/b'));
  expect(readdirSync(folder)).toHaveLength(8);
});

describe('a file that fails, though its key never comes again,', () => {
  const FAILED = { code: 1, stdout: '', stderr: expect.stringMatching(/^split: EEXIST.*taken\.jsonl'\n$/) };
  const before = records(700);
  beforeEach(() => writeFileSync(join(folder, 'taken.jsonl'), 'kept'));

  test('ends the program while the input is idle, and the other files keep what was read', async () => {
    const { input, ended } = split();
    input.write(before.join('') + record('taken'));
    expect(await ended).toEqual(FAILED);
    for (const region of REGIONS) expect(read(region)).toBe(ofRegion(before, region));
    expect(read('taken')).toBe('kept');
  });

  test('stops an endless input, and leaves no half line', async () => {
    const { input, ended } = split();
    const more = before.join('').repeat(20);
    input.on('drain', () => input.write(more)).write(more + record('taken'));
    expect(await ended).toEqual(FAILED);
    for (const region of REGIONS) expect(read(region)).toMatch(/\}\n$/);
  });
});

test('a line that is not JSON stops all files, after the lines before it', async () => {
  const { input, ended } = split();
  input.write(`${record('r0')}oops\n${record('r0', 1)}`);
  expect(await ended).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(/^split: .*JSON\n$/) });
  expect(read('r0')).toBe(record('r0'));
});
