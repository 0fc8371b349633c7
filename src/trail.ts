// How a chain was built, so that `console.log` can show it. A trail holds no item, source or callback.
import { className } from './core/base/messages';
import type { Stage } from './core/chain/stage';
import { isDone, isUnread } from './core/chain/status';

/** The key under which both classes keep their trail. The strict entry finds it by name. */
export const TRAIL: unique symbol = Symbol('trail');

/** A method and what it was called on, or the kind of source: its name, or its prototype. */
export type Trail = MethodCall | string | object;

export class MethodCall {
  constructor(
    readonly method: string,
    readonly previous: Trail,
  ) {}
}

export function trailOf(source: unknown): Trail {
  return Array.isArray(source)
    ? 'Array'
    : ((source as { [TRAIL]?: Trail })[TRAIL] ?? Object.getPrototypeOf(source) ?? 'Object');
}

/** Of a longer chain, this many of the first and of the last steps are shown. */
const STEPS_AT_EACH_END = 4;

export function show(chain: object, trail: Trail, stage: Stage): string {
  const steps: string[] = [];
  for (; trail instanceof MethodCall; trail = trail.previous) steps.push(trail.method);
  const hidden = steps.length - 2 * STEPS_AT_EACH_END;
  if (hidden > 1) steps.splice(STEPS_AT_EACH_END, hidden, `(${hidden} more)`);
  steps.push(typeof trail === 'string' ? trail : className(Object.create(trail)));
  const state = isDone(stage) ? 'done' : isUnread(stage) ? 'unread' : 'open';
  return `${className(chain)} <${state}> ${steps.reverse().join(' > ')}`;
}

/** Node, Bun and Deno all call the method with this key. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
