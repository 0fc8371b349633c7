// Reads the public functions, classes and types from src/, with their doc comments.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { parametersOf, plainText, signaturesOf } from './signatures.js';

export const MAIN_ENTRY = 'hiterator';
const ENTRY_FILES = { [MAIN_ENTRY]: 'index', 'hiterator/disk': 'disk', 'hiterator/operators': 'operators' };
/** The files that declare the exports, in the order of the page. */
const FILES = [
  'iter',
  'aiter',
  'collections/tuple',
  'HIterator',
  'HAsyncIterator',
  'chains/HChain',
  'chains/HAsyncChain',
  'types/index',
  'types/options',
  'types/asyncOptions',
  'disk/sortOnDisk',
  'disk/options',
  'operators/share',
  'operators/expand',
  'operators/timeWindows',
];

function statementsOf(name) {
  const text = readFileSync(new URL(`../../src/${name}.ts`, import.meta.url), 'utf8');
  return [...ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true).statements];
}

const statements = FILES.flatMap(statementsOf);

/** The entry that exports each name. */
const entries = new Map(
  Object.entries(ENTRY_FILES).flatMap(([entry, file]) =>
    statementsOf(file).flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => [name.text, entry])),
  ),
);

function readComment(node) {
  const comment = ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc);
  const textOf = (part) => ts.getTextOfJSDocComment(part?.comment) ?? '';
  const unwrap = (text) => text.replace(/\s+/g, ' ');
  const tags = (name) => comment?.tags?.filter((tag) => tag.tagName.text === name) ?? [];
  const [summary, memory] = textOf(comment).split('\n\nMemory: ');
  return {
    summary: summary.split('\n\n').map(unwrap).join('\n\n'),
    memory: memory && unwrap(memory),
    params: tags('param').map((tag) => ({ name: tag.name.text, text: unwrap(textOf(tag)) })),
    returns: tags('returns').map(textOf).map(unwrap)[0],
    throws: tags('throws').map(textOf).map(unwrap),
    example: tags('example').map(textOf)[0],
    task: tags('category').map(textOf)[0],
  };
}

function isPublic(member) {
  if (ts.isClassStaticBlockDeclaration(member) || (member.name && ts.isPrivateIdentifier(member.name))) return false;
  return !ts.getJSDocTags(member).some((tag) => tag.tagName.text === 'internal');
}

/** How a user writes a member: `map`, `HIterator.from`, `new HIterator`, `iter` or `iter.range`. */
function nameOf(owner, member) {
  if (ts.isConstructorDeclaration(member)) return `new ${owner}`;
  if (ts.isCallSignatureDeclaration(member) || ts.isFunctionDeclaration(member)) return owner;
  const name = member.name
    .getText()
    .replace('ASYNC_DISPOSE', 'Symbol.asyncDispose')
    .replace('DISPOSE', 'Symbol.dispose');
  const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
  return ts.isClassDeclaration(member.parent) && !isStatic ? name : `${owner}.${name}`;
}

/** The declarations of an export, which is a function, a class or a constant of a named type. */
function declarationsOf(owner) {
  return statements.flatMap((statement) => {
    if (ts.isFunctionDeclaration(statement)) return statement.name.text === owner ? [statement] : [];
    if (ts.isClassDeclaration(statement))
      return statement.name.text === owner ? statement.members.filter(isPublic) : [];
    const isItsType =
      ts.isTypeAliasDeclaration(statement) && statement.name.text === owner[0].toUpperCase() + owner.slice(1);
    return isItsType && statement.name.text !== owner ? [...statement.type.members] : [];
  });
}

export function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return groups;
}

export const members = [...entries].flatMap(([owner, entry]) =>
  [...groupBy(declarationsOf(owner), (node) => nameOf(owner, node))].map(([name, nodes]) => {
    const overloads = nodes.length > 1 ? nodes.filter((node) => !node.body) : nodes;
    const isAsync = /^(aiter|awrap|HAsync.*)$/.test(owner) || entry !== MAIN_ENTRY;
    return {
      entry,
      owner,
      name,
      isAsync,
      signatures: signaturesOf(name, overloads, isAsync),
      parameters: parametersOf(overloads),
      ...readComment(nodes[0]),
    };
  }),
);

/** The inherited methods that a class declares again, in an interface of its name, to change their result. */
function redeclaredBy(owner) {
  const merged = statements.find((node) => ts.isInterfaceDeclaration(node) && node.name.text === owner);
  return [...new Set(merged?.members.filter(ts.isMethodSignature).map(({ name }) => name.text))];
}

export const classes = statements
  .filter((node) => ts.isClassDeclaration(node) && entries.has(node.name.text))
  .map((node) => ({ name: node.name.text, redeclared: redeclaredBy(node.name.text), ...readComment(node) }));

/** The fields that an interface or an alias declares itself. */
function fieldsOf(node) {
  if (ts.isTypeAliasDeclaration(node)) return fieldsOf(node.type);
  if (ts.isIntersectionTypeNode(node)) return node.types.flatMap(fieldsOf);
  return (node.members ?? []).filter((field) => !ts.isComputedPropertyName(field.name));
}

/** The exported types and all the types of options. One that is not exported has no `entry`. */
export const types = statements
  .filter((node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
  .filter(({ name }) => entries.has(name.text) || name.text.endsWith('Options'))
  .filter(({ name }) => !classes.some((entry) => entry.name === name.text))
  .map((node) => ({
    entry: entries.get(node.name.text),
    name: node.name.text,
    typeParameters: node.typeParameters?.map((parameter) => parameter.name.text),
    fields: fieldsOf(node).map((field) => ({ text: plainText(field).replace(/;$/, ''), ...readComment(field) })),
    ...readComment(node),
  }));
