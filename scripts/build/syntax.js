// Questions about TypeScript's syntax trees and types.
import ts from 'typescript';

export function nodesIn(parent, nodes = []) {
  parent.forEachChild((node) => {
    nodes.push(node);
    nodesIn(node, nodes);
  });
  return nodes;
}

export const isOurs = (node) => !node.getSourceFile().isDeclarationFile;
export const isInClass = (node) =>
  (ts.isClassElement(node) && ts.isClassLike(node.parent)) || ts.isParameterPropertyDeclaration(node, node.parent);
export const isInType = (node) => ts.isTypeElement(node) && !isInClass(node) && !isInLiteral(node);
export const isInLiteral = ({ parent }) => ts.isObjectLiteralExpression(parent);
export const isMember = (node) => isInClass(node) || isInType(node) || isInLiteral(node);
export const classOf = (node) => ts.findAncestor(node, ts.isClassLike);

/** The identifier by which a node declares or reads a property, if it does. */
export function keyOf(node) {
  const isUse = isMember(node) || ts.isPropertyAccessExpression(node) || ts.isObjectBindingPattern(node.parent);
  const key = node.propertyName ?? node.name;
  return isUse && key && ts.isMemberName(key) ? key : undefined;
}

/** The type of the object whose property that is. */
export function ownerOf(checker, node) {
  if (ts.isPropertyAccessExpression(node)) return checker.getTypeAtLocation(node.expression);
  return checker.getTypeAtLocation(isInClass(node) ? classOf(node) : node.parent);
}

export const alternatives = (type) => (type?.isUnion() ? type.types : type ? [type] : []);

/** Whether `type` is known to have the property, and each declaration of it passes the test. */
export function isDeclared(type, name, test) {
  const declarations = alternatives(type).flatMap((one) => one.getProperty(name)?.declarations ?? []);
  return declarations.length > 0 && declarations.every(test);
}
