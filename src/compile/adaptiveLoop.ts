// Decides when a consumer's run moves from the shared loop to one generated for its pipeline.
// The shared loop cannot inline callbacks, since its call sites see all of them.
import { flow, SLICE, type Flow } from '../core/flow';
import { DONE, isItem, SKIP, type Source } from '../core/source';
import type { Stage } from '../core/stage';
import { IteratorSource } from '../sources/iterator';
import { foldsNumbers, loopText, sourceKind } from './templates';

/** All in items. */
export interface Thresholds {
  /** A run must get this far before its pipeline is even looked up. */
  probe: number;
  /** A pipeline must have run this much in all before it gets a loop. */
  heat: number;
  /** What generating a loop and waiting for the engine to optimise it costs, in items of the shared loop. */
  cost: number;
}

const THRESHOLDS: Thresholds = { probe: 1024, heat: 50_000, cost: 400_000 };
const MAX_STAGES = 16;
const MAX_PIPELINES = 256;
/** How much of a function's text goes into a pipeline's key. */
const MAX_TEXT = 256;
/** The share of the shared loop's work that may be spent on loops that never repay their cost. */
const WASTE = 0.01;

interface Pipeline {
  heat: number;
  loop: Flow | undefined;
}

export function adaptiveLoop(thresholds = THRESHOLDS): Flow {
  /** Least recently used first. It holds text and generated functions, never a callback or an item. */
  const pipelines = new Map<string, Pipeline>();
  /** The cost of the loops so far that they have not earned back. It raises the bar for the next one. */
  let debt = 0;
  let isRefused = false;

  function lookUp(key: string): Pipeline {
    const pipeline = pipelines.get(key) ?? { heat: 0, loop: undefined };
    pipelines.delete(key);
    if (pipelines.size >= MAX_PIPELINES) pipelines.delete(pipelines.keys().next().value!);
    pipelines.set(key, pipeline);
    return pipeline;
  }

  /** Runs a long pipeline, on the shared loop until it has earned one of its own. */
  function runLong(feeder: Stage): unknown {
    const { trunk } = feeder;
    const { version } = trunk;
    const source = feeder.source!;
    const stages: Stage[] = [];
    for (let stage = feeder.next; stage; stage = stage.next) stages.push(stage);
    const pipeline = lookUp(keyOf(source, stages));
    let result: unknown;
    do {
      if (!pipeline.loop && !isRefused && pipeline.heat >= thresholds.heat + debt) {
        pipeline.loop = generate(source, stages);
        isRefused = !pipeline.loop;
        debt += thresholds.cost;
      }
      const { loop } = pipeline;
      const countBefore = stages[0].count;
      result = (loop ?? flow)(feeder, undefined, SLICE);
      const items = stages[0].count - countBefore;
      pipeline.heat += items;
      debt = Math.max(0, debt - (loop ? items : items * WASTE));
    } while (result === SKIP && trunk.version === version);
    return result;
  }

  return (feeder) => {
    const { trunk } = feeder;
    const first = feeder.next!;
    if (isRefused || trunk.tail!.depth - feeder.depth > MAX_STAGES) return flow(feeder, undefined, SLICE);
    if (thresholds.probe === 0) return runLong(feeder);

    const { version } = trunk;
    const countBefore = first.count;
    const result = flow(feeder, undefined, thresholds.probe);
    const isLong = result === SKIP && trunk.version === version && first.count - countBefore >= thresholds.probe;
    return isLong ? runLong(feeder) : result;
  };
}

/**
 * Closures made from one function literal can share a loop, and their text is what they have in common.
 * The key decides speed alone: a loop is right for any stages of the kinds that it was made for.
 */
function keyOf(source: Source, stages: Stage[]): string {
  let key = `${sourceKind(source)} ${foldsNumbers(stages[stages.length - 1])}`;
  for (const { shortcut, style } of stages) key += ` ${shortcut}${style}`;
  key += `:${textOf(source instanceof IteratorSource ? source.next : source.read)}`;
  for (const { callback, step, shortcut } of stages) {
    key += (callback ? textOf(callback) : '') + (shortcut ? '' : textOf(step));
  }
  return key;
}

function textOf(fn: unknown): string {
  return Function.prototype.toString.call(fn).slice(0, MAX_TEXT);
}

let loopsMade = 0;

/** Gives `undefined` where the engine refuses to make code from text. */
function generate(source: Source, stages: Stage[]): Flow | undefined {
  // The number keeps the engine from giving two loops with the same text the same call sites.
  const text = `'use strict'; /* ${loopsMade++} */ const [DONE, SKIP, isItem, flow] = constants; return ${loopText(source, stages)}`;
  try {
    // eslint-disable-next-line no-new-func
    return new Function('constants', text)([DONE, SKIP, isItem, flow]);
  } catch {
    return undefined;
  }
}
