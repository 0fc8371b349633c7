// What a user is told of a likely mistake, by typescript-eslint and by the compiler, given the built declarations.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Linter } from 'eslint';
import ts from 'typescript';
import tseslint from 'typescript-eslint';
import { inScratchFolder } from '../docs/support/run';

const PREAMBLE = `import { aiter, HAsyncChain, HChain, iter } from 'hiterator';
class Numbers extends HChain<number> {}
class AsyncNumbers extends HAsyncChain<number> {}`;

const SYNC_CHAINS = ['iter([1])', 'Numbers.from([1])', 'Numbers.from([1]).take(1)'];
const ASYNC_CHAINS = ['aiter([1])', 'AsyncNumbers.from([1])'];
const calls = (chains: string[], methods: string[], callback: string) =>
  chains.flatMap((chain) => methods.map((method) => `${chain}.${method}(${callback});`));

const NOT_AWAITED = calls(SYNC_CHAINS, ['forEach', 'filter'], 'async (n) => n > 0');
const RIGHT = [
  ...calls(SYNC_CHAINS, ['forEach', 'filter'], '(n) => n > 0'),
  ...calls(SYNC_CHAINS, ['map'], 'async (n) => n > 0'),
  ...calls(ASYNC_CHAINS, ['forEach', 'filter'], 'async (n) => n > 0'),
];
const PROMISED_SOURCE = 'iter(Promise.resolve([1]));';
const LINES = [...PREAMBLE.split('\n'), ...NOT_AWAITED, ...RIGHT, PROMISED_SOURCE];

let warnings: { line: string; rule: string | null }[];
let errors: { line: string; text: string }[];

beforeAll(() =>
  inScratchFolder((folder) => {
    const [path, code] = [join(folder, 'program.mts'), LINES.join('\n')];
    writeFileSync(path, code);
    const program = ts.createProgram([path], {
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2022.d.ts'],
      types: [],
    });

    const file = program.getSourceFile(path)!;
    errors = program.getSemanticDiagnostics(file).map(({ start, messageText }) => ({
      line: LINES[file.getLineAndCharacterOfPosition(start!).line],
      text: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));

    const config: Linter.Config = {
      files: ['**/*.mts'],
      plugins: { typescript: tseslint.plugin },
      languageOptions: { parser: tseslint.parser, parserOptions: { programs: [program] } },
      rules: { 'typescript/no-misused-promises': 'error' },
    };
    warnings = new Linter({ cwd: folder })
      .verify(code, config, path)
      .map(({ line, ruleId }) => ({ line: LINES[line - 1], rule: ruleId }));
  }),
);

test("no-misused-promises flags an async callback in a sync chain's forEach and filter, and nothing else", () => {
  expect(warnings).toEqual(NOT_AWAITED.map((line) => ({ line, rule: 'typescript/no-misused-promises' })));
});

test('the compiler refuses only iter(promise), with a short error that names aiter', () => {
  expect(errors).toEqual([{ line: PROMISED_SOURCE, text: expect.stringContaining('use aiter') }]);
  expect(errors[0].text.split('\n').length).toBeLessThanOrEqual(3);
});
