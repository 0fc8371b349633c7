import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { allExamples } from './support/examples';
import { inScratchFolder, runExamples } from './support/run';

const examples = allExamples();

describe('the example runs and gives its stated results', () => {
  let problems: string[][];
  beforeAll(() => {
    problems = runExamples(examples);
  });

  test.each(examples.map(({ title }, index) => [title, index] as const))('%s', (_, index) => {
    expect(problems[index]).toEqual([]);
  });
});

describe('under the strict entry, the example does the same, unless it says that it shows a mistake', () => {
  let problems: string[][];
  beforeAll(() => {
    problems = runExamples(examples, "import 'hiterator/strict';");
  });

  test.each(examples.map(({ title, code }, index) => [title, code, index] as const))('%s', (_, code, index) => {
    expect(problems[index]).toEqual(
      code.includes('// A mistake') ? [expect.stringContaining('TypeError'), ...problems[index].slice(1)] : [],
    );
  });
});

test('every example is TypeScript', () => {
  expect(examples.filter(({ language }) => language !== 'ts').map(({ title }) => title)).toEqual([]);
});

test.each([
  ["Node's types alone", ['es2022']],
  ["the DOM's types too", ['es2022', 'dom', 'dom.asynciterable']],
])('the examples compile under --strict, with %s', (_, lib) => {
  const { status, stdout } = inScratchFolder((folder) => {
    for (const { title, code } of examples) writeFileSync(join(folder, `${title.replace(/\W+/g, '-')}.mts`), code);
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: 'nodenext',
      target: 'es2022',
      lib,
      types: ['node'],
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    return spawnSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: folder, encoding: 'utf8' });
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
