// Finds the properties that only the library itself can see, and gives each a short name. In doubt, a name is kept.
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import {
  alternatives,
  classOf,
  isDeclared,
  isInClass,
  isInLiteral,
  isInType,
  isMember,
  isOurs,
  keyOf,
  nodesIn,
  ownerOf,
} from './syntax.js';

/** The commonest in minified code come first, since gzip spends fewer bits on those. */
const LETTERS = [...'etrsnioahcudlfpbwymvgkxjzqSETOIMARPLBNDCFWUHKGVYJXZQ_$'];
const SHORT_NAMES = ['', ...LETTERS].flatMap((first) => LETTERS.map((second) => first + second));
const DOTTED = /(?<=^\.|[\w)\]?]\.)\w+/g;

/**
 * Maps each use of an internal property to a short name, and each template to its new text. The file `entry` exports the public API,
 * and those in the folder `generator` make code from text.
 */
export function internalNames(program, entry, generator) {
  const checker = program.getTypeChecker();
  const nodesUnder = (folder) =>
    program
      .getSourceFiles()
      .flatMap((file) => (resolve(file.fileName).startsWith(resolve(folder)) ? nodesIn(file) : []));
  const nodes = nodesUnder(dirname(entry));
  const uses = nodes.filter(keyOf);
  const publicFiles = filesExportedBy(checker, program.getSourceFile(resolve(entry)));
  const isPublic = (node) => publicFiles.includes(node.getSourceFile());

  const templates = nodesUnder(generator).filter((node) => ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node));
  const wordsIn = (pattern) => templates.flatMap(({ text }) => text.match(pattern)?.join().match(/\w+/g) ?? []);
  const strings = nodes.filter(ts.isStringLiteralLike);
  const keys = strings.filter(
    ({ parent }) => ts.isElementAccessExpression(parent) || parent.operatorToken?.kind === ts.SyntaxKind.InKeyword,
  );
  // No text but a template's `.name` is renamed.
  const pinned = new Set([...keys.map(({ text }) => text), ...wordsIn(/\{[\w\s,:]*\}|\w+:/g)]);

  // That has no type, so it can have only one meaning. Templates never touch the public types.
  const dotted = new Set(wordsIn(DOTTED));
  const apart = usesApart(checker, uses, isPublic);
  const undivided = new Set();
  for (const node of uses) {
    const { text } = keyOf(node);
    const isElsewhere = !apart.has(node) && !isInLiteral(node) && !isDeclared(ownerOf(checker, node), text, isPublic);
    if (pinned.has(text) || (dotted.has(text) && isElsewhere)) undivided.add(text);
  }

  // Uses with the same label are renamed together or not at all. Most are labelled by their name alone.
  function labelOf(node) {
    const key = keyOf(node);
    if (key && ts.isPrivateIdentifier(key)) return classOf(node).name.text + key.text;
    return apart.has(node) && !undivided.has(key.text) ? `class.${key.text}` : key?.text;
  }

  const isInternalUse = internalUseTest(checker, nodes);
  const doubtful = uses.filter((node) => (isMember(node) && isPublic(node)) || !isInternalUse(node));
  const kept = new Set([...pinned, ...strings.map(({ text }) => text), ...doubtful.map(labelOf)]);
  const members = uses.filter((node) => isMember(node) && !kept.has(labelOf(node)));
  const free = SHORT_NAMES.filter((name) => !kept.has(name));
  const names = shorten(checker, members, labelOf, free);
  const renamedUses = uses.filter((node) => names.has(labelOf(node)));
  const rewrite = (text) => text.replace(DOTTED, (word) => names.get(`class.${word}`) ?? names.get(word) ?? word);
  return new Map([
    ...renamedUses.map((node) => [keyOf(node), names.get(labelOf(node))]),
    ...templates.filter(({ text }) => rewrite(text) !== text).map((node) => [node, rewrite(node.text)]),
  ]);
}

function filesExportedBy(checker, entry) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(entry));
  return exported.map((alias) => checker.getAliasedSymbol(alias).declarations[0].getSourceFile());
}

/** Gives a test that fails where a property could be read from, or given to, an object that the library did not make. */
function internalUseTest(checker, nodes) {
  function typesMadeBy(node) {
    if (ts.isObjectLiteralExpression(node)) return alternatives(checker.getContextualType(node));
    if (!ts.isClassLike(node)) return [];
    return (node.heritageClauses ?? []).flatMap(({ types }) => types.map((type) => checker.getTypeAtLocation(type)));
  }

  function typesShownBy(node) {
    // Reflection turns names into text.
    if (ts.isForInStatement(node)) return [checker.getTypeAtLocation(node.expression)];
    if (ts.isCallExpression(node) && /^(Object|Reflect|JSON)\./.test(node.expression.getText())) {
      return node.arguments.map((argument) => checker.getTypeAtLocation(argument));
    }
    // A host's object, or an unknown one, is taken for one of our types.
    const expected = ts.isExpression(node) && checker.getContextualType(node);
    if (!expected) return [];
    const { flags, symbol } = checker.getTypeAtLocation(node);
    const isForeign =
      flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || symbol?.declarations?.some((one) => !isOurs(one));
    return isForeign ? alternatives(expected).filter((type) => !type.isClass()) : [];
  }

  const declarationsIn = (types) =>
    new Set(types.flatMap((type) => type.getProperties()).flatMap(({ declarations = [] }) => declarations));
  const implemented = declarationsIn(nodes.flatMap(typesMadeBy));
  const shown = declarationsIn(nodes.flatMap(typesShownBy));

  return (node) => {
    const key = keyOf(node);
    if (shown.has(node)) return false;
    if (isInClass(node) || ts.isPrivateIdentifier(key)) return true;
    // A type that no class or literal of ours implements describes someone else's object, such as a stream.
    if (isInType(node)) return implemented.has(node);
    // A literal with no declared type could be on its way anywhere.
    const type = isInLiteral(node) ? checker.getContextualType(node.parent) : ownerOf(checker, node);
    return isDeclared(type, key.text, (declaration) => isOurs(declaration) && declaration !== node);
  };
}

/**
 * The uses of the members of internal classes whose namesakes, if any, are in objects that cannot be taken for those
 * classes. A stage's `status` has nothing to do with that of a settled result.
 */
function usesApart(checker, uses, isPublic) {
  const isInInternalClass = (node) => isInClass(node) && isOurs(node) && !isPublic(node);
  const classes = uses.filter(isInInternalClass).map((node) => ownerOf(checker, node));
  const fits = (type, target) =>
    target.getProperties().every(({ name, flags }) => flags & ts.SymbolFlags.Optional || type.getProperty(name));

  const own = new Set();
  const entangled = new Set();
  for (const node of uses) {
    const { text } = keyOf(node);
    const owner = ownerOf(checker, node);
    const holders = [...new Set(classes)].filter((type) => type.getProperty(text));
    const others = alternatives(owner).filter((type) => type.getProperty(text));
    const canMeet = (other) => holders.some((holder) => fits(holder, other) || fits(other, holder));
    if (isDeclared(owner, text, isInInternalClass)) own.add(node);
    else if (others.length === 0 || others.some(canMeet)) entangled.add(text);
  }
  return new Set([...own].filter((node) => !entangled.has(keyOf(node).text)));
}

/**
 * A label that only classes declare need differ only from those in the same objects, so unrelated classes share short
 * names, and their text compresses better. Any other could be looked for in any object, and shares with none.
 */
function shorten(checker, members, labelOf, free) {
  const labelsIn = (type) => [
    ...type.getProperties().map(({ declarations }) => labelOf(declarations[0])),
    ...(type.getBaseTypes() ?? []).flatMap(labelsIn),
  ];
  const classes = new Set(members.filter(isInClass).map((member) => ownerOf(checker, member)));
  const shapes = [...classes].map(labelsIn);
  const unshared = new Set(members.filter((member) => !isInClass(member)).map(labelOf));

  const names = new Map();
  // In this order most constructors begin alike.
  const inOrder = [...members.filter(ts.isParameter), ...members.filter(ts.isPropertyDeclaration), ...members];
  for (const label of new Set(inOrder.map(labelOf))) {
    if (unshared.has(label)) continue;
    const neighbours = shapes.filter((shape) => shape.includes(label)).flat();
    const taken = neighbours.map((neighbour) => names.get(neighbour));
    const short = free.find((candidate) => !taken.includes(candidate));
    names.set(label, short);
  }
  const taken = new Set(names.values());
  const rest = free.filter((candidate) => !taken.has(candidate));
  for (const label of unshared) names.set(label, rest.shift());
  return names;
}
