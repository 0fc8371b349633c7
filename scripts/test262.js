// Runs test262's Iterator tests, each in a fresh realm, in strict and sloppy mode.
//   TEST262=<checkout> node scripts/test262.js [subject] [--lower babel] [--engine node26] [--verbose]
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createContext, Script } from 'node:vm';
import { buildSync } from 'esbuild';
import { ensureTool } from './engines.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const readBuilt = (name) => readFileSync(join(ROOT, 'dist/polyfill', name), 'utf8');

function bundle(module) {
  const stdin = { contents: `require('${module}')`, resolveDir: ROOT };
  // Tests read function names, and a peer must not lose one to the bundler.
  return buildSync({ stdin, bundle: true, keepNames: true, write: false }).outputFiles[0].text;
}

/** The script that each subject runs in a realm before the test. */
const SUBJECTS = {
  hiterator: () => `(function () {${readBuilt('sync.cjs')}\n})()`,
  'hiterator-min': () => readBuilt('global.min.js'),
  'core-js': () => bundle('core-js/actual/iterator'),
  'es-iterator-helpers': () => bundle('es-iterator-helpers/auto'),
  native: () => '',
};

/** The sync entry as a user's compiler leaves it. */
function lowered(compiler) {
  const args = ['scripts/lower.js', compiler, 'dist/polyfill/sync.js'];
  return execFileSync(ensureTool('node22'), args, { cwd: ROOT, encoding: 'utf8' });
}

/** Only an engine can find the `Iterator.prototype` of the realm that a function came from. */
const NEEDS_ANOTHER_REALM = 'proto-from-ctor-realm.js';

// Node 20 and 22 add this symbol to the main realm only.
const shareDisposeSymbol = new Script(
  `(symbol) => Symbol.dispose ?? Object.defineProperty(Symbol, 'dispose', { value: symbol })`,
);

function createRealm(subject) {
  const context = createContext();
  shareDisposeSymbol.runInContext(context)(Symbol.dispose);
  subject.runInContext(context);
  context.$262 = {
    global: new Script('globalThis').runInContext(context),
    createRealm: () => createRealm(subject).$262,
  };
  return context;
}

function listInFrontMatter(source, key) {
  const list = new RegExp(`^${key}: *\\[(.*)\\]`, 'm').exec(source)?.[1] ?? '';
  return list.match(/[^\s,]+/g) ?? [];
}

/** Returns why the test failed, or nothing if it passed in both modes. */
function runTest(source, subject, harnessFolder) {
  if (listInFrontMatter(source, 'flags').length > 0 || /^negative:/m.test(source)) {
    return 'this runner does not support flags or negative tests';
  }
  const harness = ['assert.js', 'sta.js', ...listInFrontMatter(source, 'includes')]
    .map((name) => readFileSync(join(harnessFolder, name), 'utf8'))
    .join('\n');
  for (const [mode, prologue] of Object.entries({ sloppy: '', strict: '"use strict";' })) {
    try {
      new Script(`${prologue}${harness}\n${source}`).runInContext(createRealm(subject), { timeout: 20_000 });
    } catch (error) {
      return `${mode} mode: ${error?.message ?? error}`;
    }
  }
}

function runSuite(checkout, subjectName, { lower, verbose }) {
  const folder = join(checkout, 'test/built-ins/Iterator');
  const tests = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.js'));
  const subject = new Script(lower ? lowered(lower) : SUBJECTS[subjectName]());
  const mustConform = subjectName.startsWith('hiterator') && !lower;
  const failures = tests.sort().filter((name) => {
    const reason = runTest(readFileSync(join(folder, name), 'utf8'), subject, join(checkout, 'harness'));
    if (reason && (mustConform || verbose)) console.log(`FAIL ${name}: ${reason}`);
    return reason;
  });
  const title = lower ? `${subjectName} through ${lower}` : subjectName;
  console.log(`${title} on Node ${process.versions.node}: ${tests.length - failures.length} of ${tests.length}`);
  const hasUnexpectedFailure = failures.some((name) => name !== NEEDS_ANOTHER_REALM);
  return tests.length === 0 || (mustConform && hasUnexpectedFailure) ? 1 : 0;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { lower: { type: 'string' }, engine: { type: 'string' }, verbose: { type: 'boolean' } },
});
const [subjectName = 'hiterator'] = positionals;

if (!process.env.TEST262) {
  console.error('Set TEST262 to a checkout of tc39/test262.');
  process.exitCode = 2;
} else if (!Object.hasOwn(SUBJECTS, subjectName)) {
  console.error(`Unknown subject "${subjectName}". Choose from: ${Object.keys(SUBJECTS).join(', ')}.`);
  process.exitCode = 2;
} else if (values.lower && subjectName !== 'hiterator') {
  console.error('--lower applies to the subject "hiterator" only.');
  process.exitCode = 2;
} else if (values.engine) {
  const flags = [...(values.lower ? ['--lower', values.lower] : []), ...(values.verbose ? ['--verbose'] : [])];
  const args = [fileURLToPath(import.meta.url), subjectName, ...flags];
  process.exitCode = spawnSync(ensureTool(values.engine), args, { stdio: 'inherit' }).status ?? 1;
} else {
  process.exitCode = runSuite(process.env.TEST262, subjectName, values);
}
