// Whether a callback takes a signal depends on its code, never on its wording. The functions are given as text, which no
// compiler rewrites.
import { aiter } from '../../src';
import { mayReadSignal } from '../../src/concurrent/mayReadSignal';
import { pullAll } from '../support/outcomes';
import { failingAfter } from './support/sources';

const compile = (text: string) => new Function(`return (${text})`)();

/** Statements that have no way to the function's own arguments. */
const INNOCENT = [
  'const retrieval = n, $eval = n, argumentsList = n, my_arguments = n, éarguments = n, evalé = n',
  "// the arguments, eval(x) and [native code]; an odd ' or `\n",
  "/* it's the arguments ) */",
  "'arguments[2]', \"eval('x')\", '\\' arguments', '[native code]', '//', '/*'",
  '`arguments`, `${n} arguments ${`${{ a: n }.a} arguments`} \\` \\${arguments}`',
  'n.arguments, n?.arguments, n\n  .arguments, n. /* */ arguments, n.eval?.(n), 0 && n.eval(n)',
  'const { arguments: args, eval: run } = { name: n, arguments: n, eval: n }',
  '({ arguments() {}, eval(code) {} }), class { #arguments; arguments = 1 }',
  '/arguments/.test(n), /["\'`(/]arguments\\//g, n / 2, (n) / 2, [n] / 2, n++ / 2, "arguments" / 2',
  'if (n < 0) return /`arguments/',
  'const bytecode = 1; [bytecode]',
];

const FORMS = [
  'async (n) => { BODY }',
  'async function (n) { BODY }',
  'async function évaluer(größe, index,) { let n = größe; BODY }',
  '{ async eval(n) { BODY } }.eval',
  "{ async 'a-b('(n) { BODY } }['a-b(']",
  '{ async [(String(1, 2, 3))](n) { BODY } }[1]',
  'async (n /* id, index, signal */, // arguments, ...\n index) => { BODY }',
  'async n => { BODY }',
  "async (n, { 'x-y': a = (1, 2, 3), ...rest } = {}) => { BODY }",
];

describe.each(FORMS)('%s', (form) => {
  const withBody = (body: string) => compile(form.replace('BODY', () => body));

  test.each(INNOCENT)('takes no signal with %j', (statement) => {
    expect(mayReadSignal(withBody(statement))).toBe(false);
  });

  test('delivers after the source has failed', async () => {
    const fn = withBody(`await new Promise(setImmediate); const id = n; ${INNOCENT.join(';')}; return id`);
    const chain = aiter(failingAfter([1, 2], 'boom')).map(fn, { concurrency: 4, ordered: false });
    expect(await pullAll(chain)).toStrictEqual({ items: [1, 2], error: 'boom' });
  });
});

async function expectSignal(text: string) {
  expect(await aiter([1]).map(compile(text), {}).first()).toBeInstanceOf(AbortSignal);
}

describe.each([
  'arguments[2]',
  '[...arguments][2]',
  '({ arguments }).arguments[2]',
  '(n ? arguments : [])[2]',
  '({ all: arguments }).all[2]',
  '(() => arguments[2])()',
  'Reflect.apply((a, b, c) => c, this, arguments)',
  'eval("argu" + "ments")[2]',
  "((_, value) => value)`it's ${arguments[2]}`",
  '[n / 2, arguments[2], n / 2][1]',
  '[n++ / 2, arguments[2], n / 2][1]',
])('%s is the signal', (use) => {
  test.each(INNOCENT)('after %j', (statement) => expectSignal(`function (n) { { ${statement} } return ${use} }`));
});

test.each([
  '(n = 0, index, signal) => signal',
  '(n, index = ")", signal) => signal',
  '(n, index = () => {}, signal) => signal',
  '(n, index = `${n})`, /* ) */ signal) => signal',
  '(n, index = /[)]/, [signal] = []) => 0, (n, ...[, signal]) => signal',
  'function (n, index, signal = 0) { return signal }',
  'function (n, index, _, signal = arguments[2]) { return signal }',
  'function (n, index, signal = arguments[2]) { return signal }',
  '{ [String(1)](...all) { return all[2] } }[1]',
])('%s gets the signal', expectSignal);

test.each(['function () { [native code] }', 'function f(a0, a1) {\n  [bytecode]\n}'])(
  'a function that shows as %j may take it',
  (text) => {
    const toString = jest.spyOn(Function.prototype, 'toString').mockReturnValue(text);
    const answer = mayReadSignal(() => {});
    toString.mockRestore();
    expect(answer).toBe(true);
  },
);
