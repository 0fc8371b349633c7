import { transferCleanup } from '../core/base/cleanup';
import { DONE, PENDING, SKIP } from '../core/base/protocol';
import { Queue } from '../core/base/queue';
import type { Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { checkChoice, checkFunction, checkOptions } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import type { Visit, WalkOptions } from '../types';
import { openOptional } from './open';

type Node = Visit<unknown>;
type OpenChildren = (visit: Node) => Stage;

export function walk(node: unknown, children: Callback, options: WalkOptions = {}, isAsync: boolean): Stage {
  checkFunction(undefined, 'walk', children);
  checkOptions(undefined, 'walk', options);
  const { order = 'pre' } = options;
  checkChoice(undefined, 'walk', 'order', order, ['pre', 'post', 'breadth']);

  let index = 0;
  const openChildren: OpenChildren = (visit) => openOptional(children(visit.node, index++), 'walk', isAsync);
  const top: Node = { node, parent: undefined, depth: 0 };
  return root(order === 'breadth' ? breadthFirst(top, openChildren) : depthFirst(top, openChildren, order), isAsync);
}

function childOf(parent: Node, node: unknown): Node {
  return { node, parent, depth: parent.depth + 1 };
}

function depthFirst(top: Node, openChildren: OpenChildren, order: 'pre' | 'post'): Source {
  /** The children of each ancestor, by depth. */
  const levels: Stage[] = [];
  let current: Node | undefined = top;
  let isNew = true;
  return {
    get inputs() {
      return [...levels].reverse();
    },
    read(waiter) {
      const visit = current;
      if (!visit) return DONE;
      if (isNew) {
        isNew = false;
        if (order === 'pre') return visit;
      }
      if (levels.length === visit.depth) {
        levels.push(openChildren(visit));
        return SKIP;
      }
      const child = pull(levels[visit.depth], waiter);
      if (child === PENDING) return PENDING;
      if (child === DONE) {
        transferCleanup(levels.pop()!.state, waiter.cleanupOwner);
        current = visit.parent;
        return order === 'post' ? visit : SKIP;
      }
      current = childOf(visit, child);
      isNew = true;
      return SKIP;
    },
  };
}

function breadthFirst(top: Node, openChildren: OpenChildren): Source {
  /** The visits whose children have not been yielded yet. `inputs` holds the children of the first. */
  const parents = new Queue<Node>();
  const inputs: Stage[] = [];
  let first: Node | undefined = top;
  return {
    inputs,
    read(waiter) {
      let visit = first;
      first = undefined;
      if (!visit) {
        const parent = parents.peek();
        if (!parent) return DONE;
        if (inputs.length === 0) {
          inputs.push(openChildren(parent));
          return SKIP;
        }
        const child = pull(inputs[0], waiter);
        if (child === PENDING) return PENDING;
        if (child === DONE) {
          transferCleanup(inputs.pop()!.state, waiter.cleanupOwner);
          parents.shift();
          return SKIP;
        }
        visit = childOf(parent, child);
      }
      parents.push(visit);
      return visit;
    },
  };
}
