import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ON_A_TERMINAL } from './support';

const ROOT = join(__dirname, '../..');
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'words-')));
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs the example as `npm start` does when it is typed in `folder`. */
function words(args: string[], { cwd = ROOT, env = { INIT_CWD: folder } as object } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'examples/words.js'), ...args], {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 30_000,
  });
  const [title, ...rows] = stdout.trimEnd().split('\n');
  return { status, stderr, title, rows: rows.map((row) => row.trim().replace(/ +/, ' ')) };
}

function save(contents: string | Buffer): string {
  writeFileSync(join(folder, 'text.txt'), contents);
  return 'text.txt';
}

test("with no file, it ranks ten words of TypeScript's lib.dom.d.ts", () => {
  const { status, title, rows } = words([]);
  expect([status, rows.length]).toEqual([0, 10]);
  expect(title).toMatch(/lib\.dom\.d\.ts$/);
  expect(rows).toContainEqual(expect.stringMatching(/^\d{4,} the$/));
});

test('ranks by count, then by first use, and ignores case, punctuation and colour codes', () => {
  const file = save("Constructor, don't!\r\n'B' b\n\n42 \x1b[31mb\x1b[0m constructor don’t last");
  expect(words([file, '--top', '3']).rows).toEqual(['3 b', '2 constructor', "2 don't"]);
});

test('finds words in any script, however their accents are stored', () => {
  const { rows } = words([save('café cafe\u0301 Мир мир हिन्दी שלום 你好世界，世界 ภาษาไทย')]);
  expect(rows).toEqual(['2 café', '2 мир', '2 世界', '1 हिन्दी', '1 שלום', '1 你好', '1 ภาษา', '1 ไทย']);
});

test.each([
  ['UTF-16 with a mark', Buffer.from('\uFEFFcafé', 'utf16le'), []],
  ['a code page', Buffer.from('café', 'latin1'), ['--encoding', 'windows-1252']],
])('reads %s', (_, bytes, options) => {
  expect(words([save(bytes), ...options]).rows).toEqual(['1 café']);
});

test('an empty file has no words', () => {
  expect(words([save('')])).toMatchObject({ status: 0, title: `No words in ${join(folder, 'text.txt')}`, rows: [] });
});

test('without npm, a relative path starts at the working folder', () => {
  expect(words([save('here')], { cwd: folder, env: { INIT_CWD: undefined } }).rows).toEqual(['1 here']);
});

test('reads a file larger than its heap, with new words all the way through', () => {
  const lines = Array.from({ length: 500 }, (_, n) => `often averyrareandlongword${n} ${'.'.repeat(64_000)}\n`);
  const env = { INIT_CWD: folder, NODE_OPTIONS: '--max-old-space-size=20' };
  expect(words([save(lines.join('')), '--top=1'], { env })).toMatchObject({ status: 0, rows: ['500 often'] });
});

describe('progress', () => {
  const ERASE_LINE = '\x1b[2K';
  const large = () => save(`word ${'.'.repeat(994)}\n`.repeat(6000));
  const env = { INIT_CWD: folder, ...ON_A_TERMINAL };

  test('a large file shows it on a terminal, from 0 to 100%, and then erases it', () => {
    const { status, rows, stderr } = words([large()], { env });
    expect([status, rows]).toEqual([0, ['6000 word']]);
    expect(stderr).toMatch(/Reading -+ 0%.*Reading =+ 100%/);
    expect(stderr.endsWith(ERASE_LINE)).toBe(true);
  });

  test('it is erased before an error is printed', () => {
    const { status, stderr } = words([large(), '--encoding', 'elvish'], { env });
    expect(status).toBe(1);
    expect(stderr.split(ERASE_LINE)).toEqual([
      expect.stringContaining('Reading'),
      expect.stringMatching(/^words: .+\n$/),
    ]);
  });

  test('a large file prints none into a pipe', () => {
    const title = `Most frequent words in ${join(folder, 'text.txt')}`;
    expect(words([large()])).toEqual({ status: 0, title, rows: ['6000 word'], stderr: '' });
  });

  test('a small file shows none', () => {
    expect(words([save('word')], { env })).toMatchObject({ status: 0, rows: ['1 word'], stderr: '' });
  });
});

test('a long line with no spaces does not stall it', () => {
  expect(words([save('你好世界'.repeat(32_000))]).rows).toEqual(['32000 你好', '32000 世界']);
});

test('--help prints the usage', () => {
  expect(words(['--help'])).toMatchObject({ status: 0, title: expect.stringMatching(/^Usage: .*--encoding/) });
});

test.each([
  ['a missing file', () => ['missing.txt'], 1, /missing\.txt: no such file/],
  ['a folder', () => ['.'], 1, /is a folder/],
  ['invalid bytes', () => [save(Buffer.from('one\ncafé\n', 'latin1'))], 1, /line 2 is not valid utf-8: .*--encoding/],
  ['unmarked UTF-16', () => [save(Buffer.from('some text', 'utf16le'))], 1, /line 1 looks like UTF-16: .*--encoding/],
  ['an unknown encoding', () => ['missing.txt', '--encoding', 'elvish'], 1, /unknown --encoding "elvish"/],
  ['an unknown option', () => ['--tpo'], 2, /--tpo/],
  ['an option with no value', () => ['--encoding', '--top'], 2, /--encoding/],
  ['a bad count', () => ['--top', '0'], 2, /--top .* "0"/],
  ['two files', () => ['a', 'b'], 2, /one file/],
])('%s gets one clear line and a failing exit code', (_, args, status, message) => {
  const result = words(args());
  expect(result).toMatchObject({ status, title: '', stderr: expect.stringMatching(/^words: .+\n$/) });
  expect(result.stderr).toMatch(message);
});
