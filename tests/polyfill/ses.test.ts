// SES's `lockdown()` checks the shape of every built-in, removes those that it does not know, and freezes the rest.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

/** Runs the steps as a module in a process of its own, and gives what the last one evaluates to. */
function evaluate(...steps) {
  const script = `${steps.slice(0, -1).join(';')}; console.log(JSON.stringify(await (${steps.at(-1)})))`;
  const options = { cwd: join(__dirname, '../..'), encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], options);
  if (status !== 0) throw new Error(stdout + stderr);
  return JSON.parse(stdout);
}

const load = (entry) => `await import('${entry}')`;
const LOCK_DOWN = `${load('ses')}; lockdown()`;

const SYNC = '[1, 2, 3].values().map((n) => n * 2).drop(1).toArray()';
const ASYNC = 'AsyncIterator.from([1, 2, 3]).map(async (n) => n * 2).drop(1).toArray()';

test.each([
  ['hiterator/polyfill', SYNC],
  ['hiterator/polyfill', ASYNC],
  ['hiterator/polyfill/sync', SYNC],
  ['hiterator/polyfill/async', ASYNC],
])('after %s and lockdown, %s works, in a compartment too', (entry, code) => {
  const both = `Promise.all([${code}, new Compartment().evaluate(${JSON.stringify(code)})])`;
  expect(evaluate(load(entry), LOCK_DOWN, both)).toEqual([
    [4, 6],
    [4, 6],
  ]);
});

test('lockdown removes only the four helpers that SES does not know', () => {
  const owners = '[Iterator, Iterator.prototype, AsyncIterator, AsyncIterator.prototype]';
  const before = `const before = ${owners}.map((owner) => [owner, Object.getOwnPropertyNames(owner)])`;
  const removed = 'before.flatMap(([owner, names]) => names.filter((name) => !(name in owner))).sort()';
  const unknown = ['chunks', 'includes', 'join', 'windows'];
  expect(evaluate(load('hiterator/polyfill'), before, LOCK_DOWN, removed)).toEqual(unknown);
});

test('after lockdown, the import says to load the polyfill first', () => {
  const message = evaluate(LOCK_DOWN, "import('hiterator/polyfill').catch((error) => error.message)");
  expect(message).toMatch(/Load the polyfill before freezing built-ins/);
});

const LIBRARY = `const { aiter, iter } = ${load('hiterator')}`;

test.each([
  ['before', [load('hiterator/polyfill'), LIBRARY, LOCK_DOWN]],
  ['after', [load('hiterator/polyfill'), LOCK_DOWN, LIBRARY]],
])('chains run, stop early and fail as usual if the library loads %s lockdown', (_, steps) => {
  const chains = `Promise.all([
    iter.range(1e6).map((n) => n % 2).sum(),
    aiter(iter.range(9)).map((n) => new Promise((resolve) => setTimeout(resolve, n, n)), { concurrency: 3 }).toArray(2),
    aiter([1]).map(() => Promise.reject(new RangeError('bad'))).toArray().catch(String),
    aiter.channel()[1].timeout(1).first().catch((error) => error.name),
  ])`;
  expect(evaluate(...steps, chains)).toEqual([500_000, [0, 1], 'RangeError: bad', 'TimeoutError']);
});
