// Decides when a sync chain moves from the shared loop to one generated for its pipeline.
// The shared loop cannot inline callbacks, since its call sites see all of them.
import type { FlatMapStep } from '../adapters/flatten';
import type { Call } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import { flow, SLICE, type Flow } from '../core/loop/flow';
import { IteratorSource } from '../sources/iterator';
import { readOf, type Read } from './reads';
import * as runtime from './runtime';
import { flattens, foldsNumbers, loopText } from './templates';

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
/** A consumer's loop costs more to enter than it saves on fewer items than this. */
const SHORTEST_RUN = 8;
const MAX_PIPELINES = 256;
/** How much of a function's text goes into a pipeline's key. */
const MAX_TEXT = 256;
/** The share of the shared loop's work that may be spent on loops that never repay their cost. */
const WASTE = 0.01;

interface Pipeline {
  heat: number;
  loop: Flow | undefined;
}

/** How the stages after one supplier are run, for as long as the trunk keeps its tail. It is reviewed once a slice. */
interface Plan {
  loop: Flow;
  /** The kind of source that the loop is for. */
  read: Read | undefined;
  pipeline: Pipeline | undefined;
  /** The trunk's version when the source was last seen to be of that kind. */
  version: number;
  /** The first stage's count at the last review, and that at which the next is due. */
  reviewedAt: number;
  dueAt: number;
  /** How often the loop has been entered since the last review. */
  runs: number;
  hasTriedGenerated: boolean;
}

export interface AdaptiveLoop {
  /** A run that has a `call` is for `next()`, and wants one item. Any other is a consumer's. */
  run: Flow;
  /** For a `next()` that follows another: the loop to call, unless `run` has something to check first. */
  settledLoop(supplier: Stage): Flow | undefined;
}

export function adaptiveLoop({ probe, heat, cost } = THRESHOLDS): AdaptiveLoop {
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

  /** Counts the items since the last review, and chooses the loop for those to come. */
  function review(plan: Plan, supplier: Stage, isForNext: boolean): void {
    const { count } = supplier.next!;
    const items = count - plan.reviewedAt;
    const areRunsLong = plan.runs * SHORTEST_RUN <= items;
    debt = Math.max(0, debt - (plan.loop === flow ? items * WASTE : items));
    plan.loop = flow;
    plan.reviewedAt = count;
    plan.dueAt = count + SLICE;
    plan.runs = 0;
    if (supplier.trunk.tail!.depth - supplier.depth > MAX_STAGES) return;

    const stages = stagesAfter(supplier);
    // Flattening ends each run of the shared loop, but perhaps not those of a generated one.
    if (!(isForNext || areRunsLong || (!plan.hasTriedGenerated && stages.some(flattens)))) return;

    const source = supplier.source!;
    const read = readOf(source, isForNext);
    if (read !== plan.read) {
      plan.read = read;
      plan.pipeline = lookUp(`${isForNext} ${read.name} ${keyOf(source, stages)}`);
    }
    const pipeline = plan.pipeline!;
    pipeline.heat += items;
    if (!pipeline.loop && pipeline.heat >= heat + debt) {
      pipeline.loop = generate(loopText(read, stages, isForNext));
      isRefused = !pipeline.loop;
      debt += cost;
    }
    if (!pipeline.loop) return;
    plan.loop = pipeline.loop;
    plan.hasTriedGenerated = true;
  }

  /** Runs the shared loop, and starts a plan when the chain's count passes a multiple of `probe`. */
  const runUnplanned: Flow = (supplier, call, maxReads) => {
    if (probe === 0) return runPlanned(startPlan(supplier, 0, 0), supplier, call, maxReads);
    const first = supplier.next!;
    const countBefore = first.count;
    const result = flow(supplier, call, probe);
    const { count } = first;
    const items = count - countBefore;
    if (count >= probe && count % probe < items) startPlan(supplier, probe, items < probe ? probe : 0);
    return result;
  };

  function runPlanned(plan: Plan, supplier: Stage, call: Call | undefined, maxReads: number): unknown {
    const isForNext = call !== undefined;
    if (supplier.next!.count >= plan.dueAt) review(plan, supplier, isForNext);
    plan.runs++;
    if (plan.loop !== flow && !fits(plan, supplier, isForNext)) return flow(supplier, call, maxReads);
    plan.version = supplier.trunk.version;
    return plan.loop(supplier, call, maxReads);
  }

  return {
    run(supplier, call, maxReads) {
      if (isRefused) return flow(supplier, call, maxReads);
      const plan = planOf(supplier);
      return plan === undefined ? runUnplanned(supplier, call, maxReads) : runPlanned(plan, supplier, call, maxReads);
    },
    settledLoop(supplier) {
      const { count } = supplier.next!;
      const plan = planOf(supplier);
      if (plan === undefined) {
        // The tail may be about to change, so nothing is looked up until it has lasted a while.
        if (count >= probe && !isRefused) startPlan(supplier, 0, 0).dueAt = count + probe;
        return flow;
      }
      return count < plan.dueAt && plan.version === supplier.trunk.version ? plan.loop : undefined;
    },
  };
}

function planOf({ trunk, depth }: Stage): Plan | undefined {
  return trunk.plans?.[depth] as Plan | undefined;
}

/** Its first review is due at once, and will count `items` that took `runs`. */
function startPlan({ trunk, depth, next }: Stage, items: number, runs: number): Plan {
  const plan: Plan = {
    loop: flow,
    read: undefined,
    pipeline: undefined,
    version: -1,
    reviewedAt: next!.count - items,
    dueAt: 0,
    runs,
    hasTriedGenerated: false,
  };
  return ((trunk.plans ??= [])[depth] = plan);
}

/** A root keeps its source, but a later stage may emit one of another kind each time. */
function fits(plan: Plan, { depth, source }: Stage, isForNext: boolean): boolean {
  return depth === 0 || plan.read === readOf(source!, isForNext);
}

function stagesAfter(supplier: Stage): Stage[] {
  const stages: Stage[] = [];
  for (let stage = supplier.next; stage; stage = stage.next) stages.push(stage);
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
