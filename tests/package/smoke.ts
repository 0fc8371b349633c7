// Builds programs from the suites in smoke/, and checks what they print.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { projectWith, tarball } from './support';

/** A user's project that holds the suites. */
export function smokeProject() {
  const project = projectWith(tarball);
  cpSync(join(__dirname, 'smoke'), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  return project;
}

/** Writes a program that imports `entries`, and then gives `suites` to the code in `use`. */
export function writeProgram(project, entries, suites, use = 'report(suites)') {
  const path = join(project, 'program.js');
  const lines = [
    ...entries.map((entry) => `import 'hiterator/${entry}';`),
    ...suites.map((suite) => `import ${suite}Cases from './${suite}.js';`),
    "import { report, runCases } from './run.js';",
    `const suites = [${suites.map((suite) => `${suite}Cases`)}];`,
    use,
  ];
  writeFileSync(path, lines.join('\n'));
  return path;
}

/** Bundles for a host other than Node, and leaves the syntax as it is. */
export function bundle(program, format: 'iife' | 'esm' = 'iife') {
  return buildSync({ entryPoints: [program], bundle: true, format, write: false }).outputFiles[0].text;
}

export function expectAllToPass(outcomes) {
  const side = (key) => Object.fromEntries(Object.keys(outcomes).map((name) => [name, outcomes[name][key]]));
  expect(side('actual')).toEqual(side('expected'));
  expect(Object.keys(outcomes)).toEqual(expect.arrayContaining(['a sync chain', 'an async chain']));
}

/** A case that never settles lets the engine exit in silence. */
export function parseReport(output) {
  const lastLine = output.split('\n').at(-1);
  if (!lastLine.startsWith('{')) throw new Error(`The case "${lastLine}" never settled`);
  return JSON.parse(lastLine);
}
