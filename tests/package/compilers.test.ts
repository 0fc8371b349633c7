import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectAllToPass, parseReport, smokeProject, writeProgram } from './smoke';
import { lower, run, tool } from './support';

let project;
beforeAll(() => {
  project = smokeProject();
});

describe.each([
  ['with the polyfill', ['polyfill']],
  ['without the polyfill', []],
])('one program %s', (_, polyfill) => {
  let program;
  let asWritten;
  beforeAll(() => {
    program = writeProgram(project, polyfill, ['sync', 'async', 'web', ...polyfill]);
    asWritten = parseReport(run(project, tool('node20'), program));
  });

  test('passes as it is written', () => expectAllToPass(asWritten));

  test.each(['esbuild', 'babel', 'swc', 'typescript', 'metro', 'metro-classes'])(
    'prints the same through %s',
    (compiler) => {
      const script = lower(compiler, program);
      expect(script).not.toMatch(/^[^/*\n]*async function ?\*/m);
      writeFileSync(join(project, 'script.cjs'), script);
      // The older Node has no iterator helpers of its own, and the newer has most.
      for (const engine of ['node20', 'node26']) {
        expect(parseReport(run(project, tool(engine), 'script.cjs'))).toEqual(asWritten);
      }
    },
  );
});
