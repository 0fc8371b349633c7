import { transferCleanup } from '../core/base/cleanup';
import { DONE, SKIP } from '../core/base/protocol';
import { isThenable, type Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import type { Source } from '../core/chain/source';
import { FLAT, FLAT_MAP, NO_SHORTCUT, pass, root, SHUT, Stage, type Step } from '../core/chain/stage';
import { abandon } from '../core/closing/close';
import { addStep } from '../core/kit/build';
import { checkFunction, toCount } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import { isNested, isPromiseOfSource, open, openSource } from '../sources/open';
import { promised } from '../sources/promised';

/** A step that exposes its callback, for a generated loop to call. */
export type FlatMapStep = Step & { callback?: Callback };

export function flatMap(input: Stage, fn: Callback): Stage {
  checkFunction(input, 'flatMap', fn);
  // The step awaits the result itself, so that an iterator which arrives after closing is closed too.
  const step: FlatMapStep = (value, _, stage) => flattenResult(stage, fn(value, stage.count - 1));
  step.callback = fn;
  return addStep(input, step).withShortcut(FLAT_MAP);
}

/** What `flatMap` does with its callback's result. */
export function flattenResult(stage: Stage, result: unknown): unknown {
  const { isAsync } = stage;
  if (isAsync && isPromiseOfSource(result)) return emitInner(stage, promised(result, openResult));
  return isNested(result) ? emitInner(stage, openSource(result, 'flatMap', isAsync)) : result;
}

/** Opens an async callback's result as a chain to flatten. */
export function openResult(result: unknown, method = 'flatMap'): Stage {
  if (result instanceof Stage) return result;
  return isNested(result) ? open(result, method, true) : root(new ArraySource([result]), true);
}

/** Wraps `fn` so that a result which is both a source and a promise is opened before anything can await it. */
export function openBeforeAwait(fn: Callback, method: string): Callback {
  return (value, index, token) => {
    const result = fn(value, index, token);
    return isThenable(result) && !isPromiseOfSource(result) ? open(result, method, true) : result;
  };
}

/** The callback that made `inner` may also have closed the chain. */
function emitInner(stage: Stage, inner: Source): typeof SKIP {
  if (stage.intake !== SHUT) return stage.emit(inner);
  abandon([inner]);
  return SKIP;
}

export function flat(input: Stage, depth = 1): Stage {
  const maxDepth = toCount(input, 'flat', depth);
  if (maxDepth === 0) return addStep(input, pass);
  const { isAsync } = input;
  return addStep(input, (value, _, stage) => {
    if (!isNested(value)) return value;
    return emitInner(stage, maxDepth === 1 ? openSource(value, 'flat', isAsync) : leaves(value, maxDepth, isAsync));
  }).withShortcut(maxDepth === 1 ? FLAT : NO_SHORTCUT);
}

/** Keeps its own stack, so that no depth overflows the engine's. */
function leaves(top: unknown, maxDepth: number, isAsync: boolean): Source {
  const levels = [open(top, 'flat', isAsync)];
  return {
    get inputs() {
      return [...levels].reverse();
    },
    read(waiter) {
      const value = pull(levels[levels.length - 1], waiter);
      if (value === DONE) transferCleanup(levels.pop()!.state, waiter.cleanupOwner);
      else if (levels.length < maxDepth && isNested(value)) levels.push(open(value, 'flat', isAsync));
      else return value;
      return levels.length > 0 ? SKIP : DONE;
    },
  };
}
