// What an editor shows for a call, according to TypeScript's language service and the built declarations.
import { join } from 'node:path';
import ts from 'typescript';
import { addOns, members, ROOT } from './support/publicApi';

const HEADER = `
import { aiter, HAsyncChain, HChain, iter } from 'hiterator';
import { share } from 'hiterator/operators';
class Numbers extends HChain<number> {}
class AsyncNumbers extends HAsyncChain<number> {}
const items = iter([1]), asyncItems = aiter([1]), numbers = new Numbers([1]), asyncNumbers = new AsyncNumbers([1]);
`;

/** Calls that select an overload other than the first, or a method that a subclass declares again, by the owner of their comment. */
const CALLS = {
  iter: ['iter(items)', 'iter.range(1, 5)'],
  aiter: ['aiter([1])', 'aiter(Promise.resolve([1]))', 'aiter.defer(() => [1])'],
  share: ['share(async () => new Response().body)'],
  HIterator: [
    'items.filter((n) => n > 1)',
    'items.filter(Boolean)',
    'items.sum((n) => n * 2)',
    'items.average((n) => n * 2)',
    'items.scan((text, n) => text + n, "")',
    'items.reduce((text, n) => text + n, "")',
    'items.find((n) => n > 1)',
    'items.pipe((chain) => chain, (chain) => chain)',
    'numbers.filter((n) => n > 1)',
    'numbers.filter(Boolean)',
    'numbers.take(1)',
    'numbers.drop(1)',
    'numbers.takeWhile((n) => n > 1)',
    'numbers.sortBy((n) => n)',
    'numbers.unique()',
    'numbers.map(String)',
  ],
  HAsyncIterator: [
    'asyncItems.map(async (n) => n, { concurrency: 2 })',
    'asyncItems.filter(async (n) => n > 1)',
    'asyncItems.flatMap((n) => [n])',
    'asyncItems.forEach(() => {})',
    'asyncItems.sum(async (n) => n)',
    'asyncNumbers.filter(async (n) => n > 1, { concurrency: 2 })',
    'asyncNumbers.tap(() => {})',
    'asyncNumbers.takeWhile((n) => n > 1)',
    'asyncNumbers.take(1)',
    'asyncNumbers.debounce(1)',
  ],
};

const cases = Object.entries(CALLS).flatMap(([owner, calls]) => calls.map((call) => [call, owner] as const));
const file = join(ROOT, 'hovers.mts');
const text = HEADER + cases.map(([call]) => `\n${call};`).join('');
const service = ts.createLanguageService({
  getScriptFileNames: () => [file],
  getScriptVersion: () => '',
  getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(path === file ? text : (ts.sys.readFile(path) ?? '')),
  getCurrentDirectory: () => ROOT,
  getCompilationSettings: () => ({
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
  }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  fileExists: ts.sys.fileExists,
  readFile: ts.sys.readFile,
});
const unwrap = (comment: string) => comment.replace(/\s+/g, ' ');

test('the calls compile', () => {
  expect(service.getSemanticDiagnostics(file).map(({ messageText }) => messageText)).toEqual([]);
});

test.each(cases)('%s shows its comment, and its tags or a link to them', (call, owner) => {
  const callee = call.slice(0, call.indexOf('('));
  const name = owner.startsWith('H') ? callee.split('.')[1] : callee;
  const member = [...members, ...addOns].find((entry) => entry.owner === owner && entry.name === name)!;
  const hover = service.getQuickInfoAtPosition(file, text.indexOf(`\n${call};`) + callee.length)!;
  const count = (tag: string) => hover.tags?.filter(({ name }) => name === tag).length ?? 0;

  expect(unwrap(ts.displayPartsToString(hover.documentation))).toContain(unwrap(member.summary));
  // TypeScript does not let a subclass inherit the tags of a method that has overloads.
  const isLinked = /^(numbers|asyncNumbers)\./.test(call) && count('see') === 1;
  const expected = isLinked ? [0, 0, 0] : [member.params.length, member.throws.length, 1];
  expect(['param', 'throws', 'example'].map(count)).toEqual(expected);
});
