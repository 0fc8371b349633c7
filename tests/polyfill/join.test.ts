import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

function runWithPolyfill(code, ...flags) {
  const args = [...flags, '--require', 'hiterator/polyfill/sync', '--print', code];
  return execFileSync(process.execPath, args, {
    cwd: join(__dirname, '../..'),
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();
}

test('join needs no more than twice its result', () => {
  const [count, resultMegabytes, idleMegabytes] = [4e6, 32, 8];
  // Searching the text makes the engine lay it out in one piece, as any use of it would.
  const code = `
    function* numbers() {
      for (let n = 0; n < ${count}; n++) yield 1e6 + n;
    }
    const text = numbers().join();
    [text.length, text.indexOf('4999999')].join()`;
  const heap = `--max-old-space-size=${2 * resultMegabytes + idleMegabytes}`;
  expect(runWithPolyfill(code, heap)).toBe(`${8 * count - 1},${8 * count - 8}`);
});

test("join equals Array's on each side of a batch's end", () => {
  const code = `
    const lengths = [0, 1, 1023, 1024, 1025, 2048, 2049];
    const itemsOf = (length) => Array.from({ length }, (_, n) => [null, n, '', undefined][n % 4]);
    lengths.filter((length) => itemsOf(length).values().join('--') === itemsOf(length).join('--')).join()`;
  expect(runWithPolyfill(code)).toBe('0,1,1023,1024,1025,2048,2049');
});
