// The changes that need types, as TypeScript transformers.
import ts from 'typescript';
import { internalNames } from './internalNames.js';
import { classOf } from './syntax.js';

const { factory } = ts;

export function transformers(program, entry, generator) {
  const names = internalNames(program, entry, generator);
  const checker = program.getTypeChecker();
  return {
    before: [everywhere(unhideMember, names), everywhere(inlineConstant, checker), everywhere(inlineFactory, checker)],
    // By then a parameter property has become an assignment.
    after: [everywhere(renameProperty, names), everywhere(renameInTemplate, names), everywhere(spellOutDestructuring)],
  };
}

/** Applies `change(node, data)` to each node, children first. */
const everywhere = (change, data) => (context) =>
  function visit(node) {
    return change(ts.visitEachChild(node, visit, context), data);
  };

/** Makes an internal `#private` member plain, so that it is renamed like the rest. A plain field exists only once it is set. */
function unhideMember(node, names) {
  return ts.isPrivateIdentifier(node) && names.has(node) ? factory.createIdentifier(names.get(node)) : node;
}

/** Terser does this too, but not across files, nor for a long string, which gzip repeats more cheaply than a name. */
function inlineConstant(node, checker) {
  const isRead = ts.isIdentifier(node) && node.parent && node.parent.name !== node && node.parent.propertyName !== node;
  if (!isRead || !/^[A-Z][A-Z_\d]+$/.test(node.text) || ts.isTypeQueryNode(node.parent)) return node;
  const type = checker.getTypeOfSymbol(checker.getSymbolAtLocation(node));
  // A string with a dot may be a template, which is renamed where it is declared.
  if (type.isStringLiteral() && !type.value.includes('.')) return factory.createStringLiteral(type.value);
  return type.isNumberLiteral() && type.value >= 0 ? factory.createNumericLiteral(type.value) : node;
}

/**
 * Within a class, a call of a function that only constructs that class becomes `new`. A minifier names a class alike
 * from the inside, so the adapters of the two public classes become the same text.
 */
function inlineFactory(node, checker) {
  if (!ts.isCallExpression(node) || !node.expression.parent || node.arguments.length !== 1) return node;
  const name = classOf(node.expression)?.name.text;
  const { body, parameters } = (name && declarationOf(node.expression, checker)) || {};
  const text = body?.getText().replace(/\s+/g, ' ');
  if (parameters?.length !== 1 || text !== `{ return new ${name}(${parameters[0].name.text} as never); }`) return node;
  return factory.createNewExpression(factory.createIdentifier(name), undefined, node.arguments);
}

const declarationOf = (node, checker) => checker.getSymbolAtLocation(node)?.declarations?.[0];

function renameProperty(node, names) {
  const key = node.propertyName ?? node.name;
  const short = key && names.get(ts.getOriginalNode(key));
  if (!short || ts.isParameter(node)) return node;
  const name = factory.createIdentifier(short);
  if (ts.isBindingElement(node))
    return factory.updateBindingElement(node, undefined, name, node.name, node.initializer);
  if (ts.isShorthandPropertyAssignment(node)) return factory.createPropertyAssignment(name, node.name);
  return ts.visitEachChild(node, (child) => (child === key ? name : child), undefined);
}

/** `const { a } = b` becomes `const a = b.a`, since one way to read a property compresses better than two. */
function spellOutDestructuring(node) {
  if (!ts.isVariableDeclaration(node) || !ts.isObjectBindingPattern(node.name)) return node;
  const { name, initializer: object } = node;
  const isVariable = object && (ts.isIdentifier(object) || object.kind === ts.SyntaxKind.ThisKeyword);
  const keys = name.elements.map((element) => element.propertyName ?? element.name);
  const isPlain = name.elements.every((element) => !element.initializer && !element.dotDotDotToken);
  if (!isVariable || !isPlain || !keys.every(ts.isIdentifier)) return node;
  return name.elements.map((element, at) =>
    factory.createVariableDeclaration(
      element.name,
      undefined,
      undefined,
      factory.createPropertyAccessExpression(object, keys[at].text),
    ),
  );
}

function renameInTemplate(node, names) {
  const text = names.get(ts.getOriginalNode(node));
  if (text === undefined) return node;
  if (ts.isStringLiteral(node)) return factory.createStringLiteral(text);
  return ts.isTemplateLiteralToken(node) ? factory.createTemplateLiteralLikeNode(node.kind, text) : node;
}
