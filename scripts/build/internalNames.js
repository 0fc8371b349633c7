// Finds the properties that only the library itself can see, and gives each a short name.
// A name is renamed everywhere or nowhere, so one doubtful use is enough to keep it.
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

/** The commonest in minified code come first, since gzip spends fewer bits on those. */
const LETTERS = [...'etrsnioahcudlfpbwymvgkxjzqSETOIMARPLBNDCFWUHKGVYJXZQ_$'];
const SHORT_NAMES = ['', ...LETTERS].flatMap((first) => LETTERS.map((second) => first + second));

function nodesIn(parent, nodes = []) {
  parent.forEachChild((node) => {
    nodes.push(node);
    nodesIn(node, nodes);
  });
  return nodes;
}

const isOurs = (node) => !node.getSourceFile().isDeclarationFile;
const isInClass = (node) => ts.isClassLike(node.parent) || ts.isParameterPropertyDeclaration(node, node.parent);
const isInType = ({ parent }) => ts.isInterfaceDeclaration(parent) || ts.isTypeLiteralNode(parent);
const isInLiteral = ({ parent }) => ts.isObjectLiteralExpression(parent);
const isText = (node) => ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
const isMember = (node) =>
  nameOf(node) && !ts.isTypeParameterDeclaration(node) && (isInClass(node) || isInType(node) || isInLiteral(node));

/** A `#private` name belongs to its class, so it goes by a plain one that no other class has. */
export function plainName(name) {
  return ts.isPrivateIdentifier(name)
    ? `${ts.findAncestor(name, ts.isClassLike).name.text}_${name.text.slice(1)}`
    : name.text;
}

function nameOf({ name }) {
  return name && ts.isMemberName(name) ? plainName(name) : undefined;
}

/**
 * Maps each internal property name to a short one. The file `entry` exports the public API, and those in the folder
 * `generator` make code from text.
 */
export function internalNames(program, entry, generator) {
  const checker = program.getTypeChecker();
  const nodesUnder = (folder) =>
    program
      .getSourceFiles()
      .flatMap((file) => (resolve(file.fileName).startsWith(resolve(folder)) ? nodesIn(file) : []));
  const nodes = nodesUnder(dirname(entry));
  const generatorNodes = nodesUnder(generator);
  const kept = new Set([
    ...publicNames(checker, program.getSourceFile(resolve(entry))),
    ...foreignNames(checker, nodes),
    // Any string may be used as a key, and any word of a template as code.
    ...nodes.filter(ts.isStringLiteralLike).map(({ text }) => text),
    ...generatorNodes.filter(isText).flatMap(({ text }) => text.match(/[\w$]+/g) ?? []),
    // In CommonJS, what one file imports from another is a property too.
    ...generatorNodes.filter(ts.isImportSpecifier).map((node) => (node.propertyName ?? node.name).text),
  ]);
  const members = nodes.filter((node) => isMember(node) && !kept.has(nameOf(node)));
  const free = SHORT_NAMES.filter((name) => !kept.has(name));
  return shorten(checker, members, free);
}

/** The entry's exports, and every member in the files that declare them. */
function publicNames(checker, entry) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(entry));
  const files = new Set(exported.map((alias) => checker.getAliasedSymbol(alias).declarations[0].getSourceFile()));
  const members = [...files].flatMap((file) => nodesIn(file).filter(isMember));
  return [...exported.map(({ name }) => name), ...members.map(nameOf)];
}

/** The names that could be read from, or given to, an object that the library did not make. */
function* foreignNames(checker, nodes) {
  const alternatives = (type) => (type?.isUnion() ? type.types : type ? [type] : []);

  function isDeclaredHere(type, name, use) {
    const declarations = alternatives(type).flatMap((one) => one.getProperty(name)?.declarations ?? []);
    return declarations.length > 0 && declarations.every((node) => isOurs(node) && node !== use);
  }

  function typesMadeBy(node) {
    if (ts.isObjectLiteralExpression(node)) return alternatives(checker.getContextualType(node));
    if (!ts.isClassLike(node)) return [];
    return (node.heritageClauses ?? []).flatMap(({ types }) => types.map((type) => checker.getTypeAtLocation(type)));
  }

  const madeProperties = nodes.flatMap(typesMadeBy).flatMap((type) => type.getProperties());
  const implemented = new Set(madeProperties.flatMap(({ declarations = [] }) => declarations));

  function isInternalUse(node, name) {
    // A type that no class or literal of ours implements describes someone else's object, such as a stream.
    if (isInType(node)) return implemented.has(node);
    // A literal with no declared type could be on its way anywhere.
    if (isInLiteral(node)) return isDeclaredHere(checker.getContextualType(node.parent), name, node);
    if (ts.isObjectBindingPattern(node.parent)) return isDeclaredHere(checker.getTypeAtLocation(node.parent), name);
    return !ts.isPropertyAccessExpression(node) || isDeclaredHere(checker.getTypeAtLocation(node.expression), name);
  }

  for (const node of nodes) {
    const name = node.propertyName?.text ?? nameOf(node);
    if (name && !ts.isPrivateIdentifier(node.name) && !isInternalUse(node, name)) yield name;
  }
}

/**
 * A name that only classes declare need differ only from those in the same objects, so unrelated classes share short
 * names, and their text compresses better. Any other name could be looked for in any object, and shares with none.
 */
function shorten(checker, members, free) {
  const unshared = new Set(members.filter((member) => !isInClass(member)).map(nameOf));
  const classes = new Set(members.filter(isInClass).map((member) => ts.findAncestor(member, ts.isClassLike)));
  const shapes = [...classes].map((node) => memberNames(checker, checker.getTypeAtLocation(node)));

  const names = new Map();
  for (const name of new Set(members.map(nameOf))) {
    if (unshared.has(name)) continue;
    const neighbours = shapes.filter((shape) => shape.includes(name)).flat();
    const taken = neighbours.map((neighbour) => names.get(neighbour));
    const short = free.find((candidate) => !taken.includes(candidate));
    names.set(name, short);
  }
  const taken = new Set(names.values());
  const rest = free.filter((candidate) => !taken.has(candidate));
  for (const name of unshared) names.set(name, rest.shift());
  return names;
}

function memberNames(checker, type) {
  const own = type.getProperties().map(({ declarations }) => nameOf(declarations[0]));
  return [...own, ...(type.getBaseTypes() ?? []).flatMap((base) => memberNames(checker, base))];
}
