import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { checkout, projectWith, run, tarball } from './support';

let project;
beforeAll(() => {
  project = projectWith(tarball);
  const tests = readFileSync(join(__dirname, 'runners/timedChains.js'), 'utf8');
  writeFileSync(join(project, 'vitest.test.mjs'), tests);
  writeFileSync(join(project, 'jest.test.js'), transformSync(tests, { format: 'cjs' }).code);
});

const JEST = [join(checkout, 'node_modules/jest/bin/jest.js'), '--json', 'jest.test.js'];
const VITEST = [join(checkout, 'node_modules/vitest/vitest.mjs'), 'run', '--globals', '--reporter=json', 'vitest.test'];

test.each([
  ['Jest', JEST],
  ['Jest with jsdom', [...JEST, `--env=${require.resolve('jest-environment-jsdom')}`]],
  ['Vitest', VITEST],
])("a user's tests of timed chains pass under the fake timers of %s", (_, args) => {
  const { numPassedTests, numTotalTests } = JSON.parse(run(project, process.execPath, ...args));
  expect(numPassedTests).toBeGreaterThan(0);
  expect(numPassedTests).toBe(numTotalTests);
});
