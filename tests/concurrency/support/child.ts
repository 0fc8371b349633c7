import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { operators } from './operators';

const BUILT = join(__dirname, '../../../dist/node.cjs');

/**
 * Runs `main({ aiter, iter, operators })` on the built package in a process of its own, and gives its result.
 * `main` is copied as text, so it sees no closure. Rejects if the process crashes or does not exit by itself.
 */
export async function inChild(main: (library: any) => Promise<unknown>): Promise<any> {
  const entries = Object.entries(operators).map(([name, apply]) => `${JSON.stringify(name)}: ${apply}`);
  const script = `
    const library = { ...require(${JSON.stringify(BUILT)}), operators: { ${entries} } };
    (${main})(library).then((result) => console.log(JSON.stringify(result)));`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--expose-gc', '-e', script], { timeout: 50_000 });
  if (stdout === '') throw new Error('The process ran out of work while a promise was pending');
  return JSON.parse(stdout);
}

export const CHILD_TIMEOUT = 60_000;
