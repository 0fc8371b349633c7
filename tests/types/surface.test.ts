import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { members, ROOT } from '../docs/support/publicApi';

const cases = readdirSync(join(__dirname, 'cases')).map((name) => join(__dirname, 'cases', name));
const program = ts.createProgram(cases, {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2022.d.ts'],
  types: [],
});
const checker = program.getTypeChecker();
const declarations = program.getSourceFile(join(ROOT, 'dist/index.d.cts'))!;

function descendants(node: ts.Node): ts.Node[] {
  const found = [node];
  node.forEachChild((child) => void found.push(...descendants(child)));
  return found;
}

/** The member whose result `expectTypeOf` is given, as `owner: name`. */
function subjectOf(node: ts.Node): string[] {
  if (!ts.isCallExpression(node) || node.expression.getText() !== 'expectTypeOf') return [];
  const [call] = node.arguments;
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return [];
  const callee = call.expression;
  const signature = checker.getResolvedSignature(call)?.declaration;
  if (signature?.getSourceFile() !== declarations) return [];

  const [owner] = callee.getText().split('.');
  if (ts.isNewExpression(call)) return [`${owner}: new ${owner}`];
  const isStatic = ts.getCombinedModifierFlags(signature) & ts.ModifierFlags.Static;
  if (isStatic || !ts.isClassDeclaration(signature.parent)) return [`${owner}: ${callee.getText()}`];
  const name = ts.isElementAccessExpression(callee)
    ? `[${callee.argumentExpression.getText()}]`
    : callee.getLastToken()!.getText();
  return [`${signature.parent.name!.text}: ${name}`];
}

test('the result of every public function and method has a type test', () => {
  const tested = new Set(cases.flatMap((path) => descendants(program.getSourceFile(path)!)).flatMap(subjectOf));
  const untested = members.map(({ owner, name }) => `${owner}: ${name}`).filter((member) => !tested.has(member));
  expect(untested).toEqual([]);
});

test('the only any in the declarations is the default of TReturn', () => {
  const anys = descendants(declarations).filter((node) => node.kind === ts.SyntaxKind.AnyKeyword);
  expect(anys.map((node) => node.parent.getText())).toEqual(['type AnyReturn = any;']);
});

test('the package exports these names and no others', () => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(declarations)!).map(({ name }) => name);
  const expected = [
    ...['iter', 'aiter', 'wrap', 'awrap', 'tuple', 'HIterator', 'HAsyncIterator', 'HChain', 'HAsyncChain'],
    ...['IteratorOrIterable', 'AsyncSource', 'Operator', 'AsyncOperator', 'ConcurrencyOptions', 'LinesOptions'],
    ...['Peekable', 'AsyncPeekable', 'Reusable', 'AsyncReusable', 'Flat', 'AsyncFlat', 'ItemOf', 'AsyncItemOf'],
    ...['CallbackOptions', 'ChannelWriter', 'Joined', 'Limiter', 'Positioned', 'Visit'],
    ...['ProgressReport', 'RetryOptions', 'Settled'],
  ];
  expect(exported.sort()).toEqual(expected.sort());
});
