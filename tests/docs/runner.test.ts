// The examples prove something only if a false one fails.
import { examplesIn } from './support/examples';
import { runExamples } from './support/run';

const CASES: [title: string, code: string, problem: RegExp | undefined][] = [
  ['a true result', '[1, { a: 2 }]; // => [1, { a: 2 }]', undefined],
  ['an arrow inside a string', "'// => 1'.length; // => 7", undefined],
  ['a true result in a late callback', 'setTimeout(() => {\n1; // => 1\n}, 5);', undefined],
  ['a wrong result', '1 + 1; // => 3', /but got 2/],
  ['a wrong result on the next line', '1 + 1;\n// => 3', /but got 2/],
  ['a result of the wrong type', "1; // => '1'", /but got 1/],
  ['a wrong entry of a Map', 'new Map([[1, 2]]); // => new Map([[1, 3]])', /but got Map/],
  ['a missing await', 'Promise.resolve(1); // => 1', /but got Promise/],
  ['a wrong result that the example would catch', 'try {\n1; // => 2\n} catch {}', /but got 1/],
  ['a wrong result inside a true one', '[1].forEach((n) => {\nn; // => 2\n}); // => undefined', /but got 1/],
  ['a result that is never reached', "try {} catch (error) {\nerror.name; // => 'TypeError'\n}", /never reached/],
  ['a result after no expression', 'const n = 1; // => 1', /follows no expression/],
  ['a result that is no JavaScript', '1; // => one or two', /expected/],
  ['an error', "throw new Error('oops');", /threw Error: oops/],
  ['an unhandled rejection', "Promise.reject(new Error('late'));", /threw Error: late/],
  ['an endless wait', 'await new Promise(() => {});', /never happens/],
  [
    'an example that installs the polyfill',
    "import 'hiterator/polyfill';\ntypeof AsyncIterator; // => 'function'",
    undefined,
  ],
  ['an example after that one', "typeof AsyncIterator; // => 'undefined'", undefined],
  ['an exit', 'process.exit(0);', /exited/],
];

let problems: string[][];
beforeAll(() => {
  problems = runExamples(
    examplesIn('page.md', CASES.map(([, code]) => `\`\`\`js\n${code}\n\`\`\``).join('\n\nText.\n\n')),
  );
});

test.each(CASES.map(([title, , problem], index) => ({ title, problem, index })))(
  'judges $title',
  ({ problem, index }) => {
    expect(problems[index].join('\n')).toMatch(problem ?? /^$/);
  },
);
