// Decides when a sync chain moves from the shared loop to one generated for its pipeline.
// The shared loop cannot inline callbacks, since its call sites see all of them.
import type { FlatMapStep } from '../adapters/flatten';
import { flow, type Flow } from '../core/flow';
import type { Source } from '../core/source';
import type { Stage } from '../core/stage';
import { IteratorSource } from '../sources/iterator';
import { readOf, type Read } from './reads';
import * as runtime from './runtime';
import { foldsNumbers, loopText } from './templates';

/** All in items. */
export interface Thresholds {
  /** A chain must get this far before its pipeline is even looked up. */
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

/** How the stages after one feeder are run, for as long as the trunk keeps its tail. */
export interface Plan {
  /** The kind of source that it was made for. */
  read: Read;
  /** None if there are too many stages. */
  pipeline: Pipeline | undefined;
  /** The loop, once there is nothing left to check or to count before `next()` calls it. */
  directLoop: Flow | undefined;
}

/** A pull that has a `call` is `next()`, and wants one item. Any other is a consumer's. */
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

  function makePlan(feeder: Stage, isForNext: boolean): Plan {
    const { trunk, depth } = feeder;
    const source = feeder.source!;
    const read = readOf(source, isForNext);
    const isShort = trunk.tail!.depth - depth <= MAX_STAGES;
    const pipeline = isShort ? lookUp(`${isForNext} ${read.name} ${keyOf(source, stagesAfter(feeder))}`) : undefined;
    return ((trunk.plans ??= [])[depth] = { read, pipeline, directLoop: undefined });
  }

  /** Runs the shared loop, and makes a plan when the chain's count passes a multiple of `probe`. */
  const probe: Flow = (feeder, call) => {
    const { source } = feeder;
    const first = feeder.next!;
    const countBefore = first.count;
    const result = flow(feeder, call, thresholds.probe);
    const { count } = first;
    const isLong = count >= thresholds.probe && count % thresholds.probe < count - countBefore;
    if (isLong && feeder.source === source) makePlan(feeder, call !== undefined);
    return result;
  };

  return (feeder, call, maxReads) => {
    if (isRefused) return flow(feeder, call, maxReads);
    const isForNext = call !== undefined;
    let plan = planFor(feeder, isForNext);
    if (plan === undefined) {
      if (thresholds.probe > 0) return probe(feeder, call, maxReads);
      plan = makePlan(feeder, isForNext);
    }
    const { pipeline } = plan;
    if (pipeline === undefined) return flow(feeder, call, maxReads);

    if (pipeline.loop === undefined && pipeline.heat >= thresholds.heat + debt) {
      pipeline.loop = generate(loopText(plan.read, stagesAfter(feeder), isForNext));
      isRefused = !pipeline.loop;
      debt += thresholds.cost;
    }
    const { loop } = pipeline;
    if (debt === 0 && feeder.depth === 0) plan.directLoop = loop;

    const first = feeder.next!;
    const countBefore = first.count;
    const result = (loop ?? flow)(feeder, call, maxReads);
    const items = first.count - countBefore;
    pipeline.heat += items;
    if (debt > 0) debt = Math.max(0, debt - (loop ? items : items * WASTE));
    return result;
  };
}

function planFor({ trunk, depth, source }: Stage, isForNext: boolean): Plan | undefined {
  const plan = trunk.plans?.[depth] as Plan | undefined;
  // A root keeps its source, but a later stage may emit one of another kind each time.
  return plan === undefined || depth === 0 || plan.read === readOf(source!, isForNext) ? plan : undefined;
}

function stagesAfter(feeder: Stage): Stage[] {
  const stages: Stage[] = [];
  for (let stage = feeder.next; stage; stage = stage.next) stages.push(stage);
  return stages;
}

/**
 * Closures made from one function literal can share a loop, and their text is what they have in common.
 * The key decides speed alone: a loop is right for any stages of the kinds that it was made for.
 */
function keyOf(source: Source, stages: Stage[]): string {
  let key = `${foldsNumbers(stages[stages.length - 1])}`;
  for (const { shortcut, style } of stages) key += ` ${shortcut}${style}`;
  key += `:${textOf(source instanceof IteratorSource ? source.next : source.read)}`;
  for (const { step, shortcut, callback = (step as FlatMapStep).callback } of stages) {
    key += (callback ? textOf(callback) : '') + (shortcut ? '' : textOf(step));
  }
  return key;
}

function textOf(fn: unknown): string {
  return Function.prototype.toString.call(fn).slice(0, MAX_TEXT);
}

let loopsMade = 0;

/** Gives `undefined` where the engine refuses to make code from text. */
function generate(loop: string): Flow | undefined {
  // The number keeps the engine from giving two loops with the same text the same call sites.
  const text = `'use strict'; /* ${loopsMade++} */ const [${Object.keys(runtime)}] = runtime; return ${loop}`;
  try {
    // eslint-disable-next-line no-new-func
    return new Function('runtime', text)(Object.values(runtime));
  } catch {
    return undefined;
  }
}
