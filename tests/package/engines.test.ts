import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { bundle, expectAllToPass, parseReport, smokeProject, writeProgram } from './smoke';
import { lower, run, tool } from './support';

const WORKERD_CONFIG = `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [(name = "smoke", worker = (
    modules = [(name = "worker", esModule = embed "script.js")],
    compatibilityDate = "2026-01-01",
  ))]);
`;

/** The `setTimeout` of Hermes's command line ignores its delay. React Native brings a real one. */
const HERMES_TIMERS = `
  var setSoon = setTimeout;
  setTimeout = (task, ms = 0) => {
    const timer = { due: Date.now() + ms };
    const poll = () => timer.isCleared || (Date.now() >= timer.due ? task() : setSoon(poll));
    setSoon(poll);
    return timer;
  };
  clearTimeout = (timer) => (timer.isCleared = true);
`;

/** The engines that run a module from `node_modules` as it is, each with its arguments for that and for a `gc`. */
const RUNTIMES = [
  ...[20, 22, 24, 26].map((major) => ({ engine: `node${major}`, args: [], gcArgs: ['--expose-gc'] })),
  { engine: 'bun', args: [], gcArgs: [] },
  { engine: 'deno', args: ['run', '--allow-read', '--node-modules-dir=manual'], gcArgs: ['--v8-flags=--expose-gc'] },
];

let project;
beforeAll(() => {
  project = smokeProject();
});

function expectToPass(engine, ...args) {
  expectAllToPass(parseReport(run(project, engine, ...args)));
}

const writeScript = (text) => writeFileSync(join(project, 'script.js'), text);

describe.each([
  ['with the polyfill', ['polyfill']],
  ['without the polyfill', []],
])('the smoke suites pass %s', (_, polyfill) => {
  const lowerable = ['sync', 'async', ...polyfill];
  const bare = [...lowerable, ...polyfill.map(() => 'generators')];

  test.each(RUNTIMES)('on $engine', ({ engine, args }) => {
    expectToPass(tool(engine), ...args, writeProgram(project, polyfill, [...bare, 'web']));
  });

  test('on workerd', () => {
    const handler = 'export default { test: () => report(suites) }';
    writeScript(bundle(writeProgram(project, polyfill, [...bare, 'web'], handler), 'esm'));
    writeFileSync(join(project, 'config.capnp'), WORKERD_CONFIG);
    expectToPass(tool('workerd'), 'test', 'config.capnp');
  });

  test('on QuickJS, which has no host global', () => {
    writeScript(bundle(writeProgram(project, polyfill, bare)));
    expectToPass(tool('quickjs'), join(__dirname, 'quickjs.mjs'), 'script.js');
  });

  test('on Hermes, bundled by Metro', () => {
    writeScript(HERMES_TIMERS + lower('metro', writeProgram(project, polyfill, lowerable)));
    expectToPass(tool('hermes'), '-w', 'script.js');
  });
});

test.each(RUNTIMES)(
  'a chain shows itself, and the strict entry reaches import and require, on $engine',
  ({ engine, args }) => {
    const program = `
    import 'hiterator/strict';
    import { createRequire } from 'node:module';
    import { inspect } from 'node:util';
    import { aiter, iter } from 'hiterator';
    const require = createRequire(import.meta.url);
    require('hiterator/strict');
    console.log(iter(['secret']).filter(Boolean).map(String));
    console.log(inspect(aiter(new Set()).take(1)));
    for (const chain of [iter([1]), require('hiterator').iter([1])]) {
      try {
        console.log(chain.sum());
        console.log(chain.count());
      } catch (error) {
        console.log(error.name);
      }
    }`;
    writeFileSync(join(project, 'shown.mjs'), program);
    expect(stripVTControlCharacters(run(project, tool(engine), ...args, 'shown.mjs')).split('\n')).toEqual([
      'HIterator <unread> Array > filter > map',
      'HAsyncIterator <unread> Set > take',
      ...['1', 'TypeError', '1', 'TypeError'],
    ]);
  },
);

// From Node 22 on, a sync chain would inherit a tag from the engine.
test("chains work inside Vue's ref and reactive", () => {
  symlinkSync(dirname(tool('vue')), join(project, 'node_modules/vue'));
  expectToPass(tool('node20'), writeProgram(project, [], ['sync', 'async', 'vue']));
});

// Engines differ in which ways of cutting and joining a string make a copy.
test.each(RUNTIMES)('a kept line does not hold its chunk on $engine', ({ engine, args, gcArgs }) => {
  const { share, lines } = JSON.parse(run(project, tool(engine), ...args, ...gcArgs, 'keptLines.js'));
  expect(lines).toBe(4000);
  expect(share).toBeLessThan(0.1);
});
