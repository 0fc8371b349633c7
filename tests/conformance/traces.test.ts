import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { built, bundled, coreJs, createRealm, DROP_NATIVE_HELPERS, type Realm } from './support/realm';
import { ASYNC_METHODS, scenariosFor, SYNC_METHODS } from './support/scenarios';
import { type Scenario, trace } from './support/trace';

const CORE_JS = coreJs();
const ours = createRealm(built('index'));

async function tracesIn(realm: Realm, scenarios: Scenario[], isAsync = false): Promise<string[][]> {
  const copy = realm.compile(trace);
  const traces: string[][] = [];
  for (const scenario of scenarios) traces.push([...(await copy(scenario, isAsync))]);
  return traces;
}

/** Fails on the first difference, showing its scenario. */
function expectSameTraces(scenarios: Scenario[], actual: string[][], expected: string[][]): void {
  const index = Math.max(
    0,
    scenarios.findIndex((_, at) => `${actual[at]}` !== `${expected[at]}`),
  );
  expect({ ...scenarios[index], trace: actual[index] }).toEqual({ ...scenarios[index], trace: expected[index] });
  // Guards against a fault in the harness that makes every scenario end alike.
  expect(new Set(expected.map(String)).size).toBeGreaterThan(10);
}

describe.each([
  ['core-js', () => [DROP_NATIVE_HELPERS, CORE_JS]],
  ['itself loaded twice', () => [built('index'), built('index')]],
  ['itself before core-js', () => [built('index'), CORE_JS]],
  ['itself after core-js', () => [CORE_JS, built('index')]],
  ['itself minified by terser', () => [bundled(`import './dist/polyfill/global.min.js'`)]],
  ['itself minified by esbuild', () => [bundled(`import 'hiterator/polyfill'`, true)]],
])('reads, calls and results are those of %s', (_, scripts) => {
  const other = createRealm(...scripts());

  test.each(SYNC_METHODS)('%s', async (method) => {
    const scenarios = scenariosFor(method);
    expectSameTraces(scenarios, await tracesIn(ours, scenarios), await tracesIn(other, scenarios));
  });
});

describe('async reads, calls and results are those of core-js', () => {
  const theirs = createRealm(CORE_JS);

  test.each(ASYNC_METHODS)('%s', async (method) => {
    const scenarios = scenariosFor(method).filter(isSettledByTheProposal);
    expectSameTraces(scenarios, await tracesIn(ours, scenarios, true), await tracesIn(theirs, scenarios, true));
  });

  /** core-js neither queues calls nor closes on a bad argument. async.test.ts covers both. */
  function isSettledByTheProposal({ method, sources, callback, args }: Scenario): boolean {
    const hasGoodArgument = method === 'take' || method === 'drop' ? Number(args[0]) >= 0 : callback !== null;
    return hasGoodArgument && sources.every(({ fault }) => !fault.endsWith('re-enters'));
  }
});

// NATIVE_ENGINE is the path of Node 26 or later.
const engine = process.env.NATIVE_ENGINE;

(engine ? describe : describe.skip)('reads, calls and results are those of a newer engine', () => {
  function runInEngine<T>(prelude: string, expression: string): T {
    const folder = mkdtempSync(join(tmpdir(), 'hiterator-'));
    const script = join(folder, 'trace.mjs');
    try {
      writeFileSync(script, `${prelude}; process.stdout.write(JSON.stringify(await (${expression})));`);
      return JSON.parse(execFileSync(engine!, [script], { encoding: 'utf8', maxBuffer: 2 ** 28 }));
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  const tracesInEngine = (prelude: string, scenarios: Scenario[]) =>
    runInEngine<string[][]>(prelude, `Array.fromAsync(${JSON.stringify(scenarios)}, (each) => (${trace})(each))`);

  /** V8's `concat` closes a source that failed, and its `take` can be re-entered. The polyfill replaces both. */
  function meetsV8Fault({ method, sources }: Scenario): boolean {
    if (method === 'concat') return sources.some(({ fault }) => /^(next|done|value) (?!re-enters)/.test(fault));
    return method === 'take' && sources[0].fault === 'return re-enters';
  }

  test('with its natives alone', async () => {
    const native = runInEngine<string[]>('', '[Iterator, Iterator.prototype].flatMap(Object.getOwnPropertyNames)');
    const scenarios = SYNC_METHODS.filter((name) => native.includes(name))
      .flatMap((name) => scenariosFor(name))
      .filter((scenario) => !meetsV8Fault(scenario));
    expectSameTraces(scenarios, await tracesIn(ours, scenarios), tracesInEngine('', scenarios));
  }, 60_000);

  test('with the polyfill over its natives', async () => {
    const scenarios = SYNC_METHODS.flatMap((name) => scenariosFor(name));
    expectSameTraces(scenarios, await tracesIn(ours, scenarios), tracesInEngine(built('index'), scenarios));
  }, 60_000);
});
