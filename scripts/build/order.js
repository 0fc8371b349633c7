// Gzip pays less for a repeat the nearer it is, so similar functions should be neighbours.
// `order.json` has a good order, which `findOrder.js` searches for. A list that is out of date costs only bytes.
import { readFileSync } from 'node:fs';

export const ORDER_FILE = new URL('order.json', import.meta.url);

export const nameOf = (node) => (node.id ?? node.declarations[0].id).name;

/** Whether an expression gives the same wherever it stands. */
function isConstant(node) {
  if (node?.type === 'ArrayExpression') return node.elements.every(isConstant);
  if (node?.type === 'CallExpression' || node?.type === 'NewExpression') {
    return /^(Symbol|WeakMap|WeakSet)$/.test(node.callee.name) && node.arguments.length === 0;
  }
  return node?.type === 'Literal' || node?.type === 'ArrowFunctionExpression';
}

/** The top-level declarations that run no code, and so can come first, in any order that has a class after its base. */
export function movable(statements) {
  const classes = new Set();
  return statements.filter((node) => {
    if (node.type === 'VariableDeclaration') {
      return node.declarations.length === 1 && isConstant(node.declarations[0].init);
    }
    if (node.type !== 'ClassDeclaration') return node.type === 'FunctionDeclaration';
    const isInert = node.body.body.every((member) => !member.computed && !member.static);
    return isInert && (!node.superClass || classes.has(node.superClass.name)) && classes.add(node.id.name);
  });
}

/** Sorts declarations by the list. One that is not in it stays behind its neighbour in the source. */
export function inListedOrder(declarations) {
  const listed = JSON.parse(readFileSync(ORDER_FILE, 'utf8'));
  const ranks = new Map();
  let rank = 0;
  for (const node of declarations) {
    if (listed.includes(nameOf(node))) rank = listed.indexOf(nameOf(node));
    ranks.set(nameOf(node), Math.max(rank, ranks.get(node.superClass?.name) ?? 0));
  }
  return declarations.toSorted((a, b) => ranks.get(nameOf(a)) - ranks.get(nameOf(b)));
}
