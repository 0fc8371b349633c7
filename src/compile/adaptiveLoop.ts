// Decides when a sync chain moves from the shared loop to one generated for its pipeline.
// The shared loop cannot inline callbacks, since its call sites see all of them.
import type { Call } from '../core/base/protocol';
import { ArraySource } from '../core/chain/arraySource';
import { DROP, FILTER, MAP, PUSH, REDUCE, skip, type Stage } from '../core/chain/stage';
import { flow, SLICE, type Flow } from '../core/loop/flow';
import { Pipelines, stagesAfter, type Pipeline } from './pipelines';
import { readOf } from './reads';
import * as runtime from './runtime';
import { flattens, loopText } from './templates';

/** All three are counted in items. */
export interface Thresholds {
  /** A chain must read this many items before its pipeline is looked up, unless it will read all of an array. */
  probe: number;
  /** A pipeline must have run this many items in total before it gets a loop. */
  heat: number;
  /** What generating a loop and waiting for the engine to optimise it costs, in items of the shared loop. */
  cost: number;
}

const THRESHOLDS: Thresholds = { probe: 1024, heat: 50_000, cost: 400_000 };
const MAX_STAGES = 16;
/** A consumer's loop costs more to enter than it saves on fewer items than this. */
const SHORTEST_RUN = 8;
/** Looking a pipeline up costs more than its loop saves on a shorter array than this. */
const SHORTEST_ARRAY = 96;
/** The share of the shared loop's work that may be spent on loops that never repay their cost. */
const WASTE = 0.01;

/** How the stages after one supplier are run, until the chain's tail changes. It is reviewed once per slice. */
interface Plan {
  loop: Flow;
  pipeline: Pipeline | undefined;
  /** The `ChainState.version` at which the source last matched the pipeline's kind. */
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
  const pipelines = new Pipelines();
  /** The cost of generated loops that they have not yet saved. It raises the threshold for the next one. */
  let debt = 0;
  let isRefused = false;

  function repay(loop: Flow, items: number): void {
    debt = Math.max(0, debt - (loop === flow ? items * WASTE : items));
  }

  /** Adds `items` to the pipeline's heat. Returns its own loop if it has earned one, or else the shared loop. */
  function warm(pipeline: Pipeline, supplier: Stage, items: number): Flow {
    pipeline.heat += items;
    if (!pipeline.loop && pipeline.heat >= heat + debt) {
      pipeline.loop = generate(loopText(pipeline.read, stagesAfter(supplier), pipeline.isForNext));
      isRefused = !pipeline.loop;
      debt += cost;
    }
    return pipeline.loop ?? flow;
  }

  /** Counts the items since the last review, and chooses the loop for those to come. */
  function review(plan: Plan, supplier: Stage, isForNext: boolean): void {
    const { count } = supplier.next!;
    const items = count - plan.reviewedAt;
    const areRunsLong = plan.runs * SHORTEST_RUN <= items;
    repay(plan.loop, items);
    plan.loop = flow;
    plan.reviewedAt = count;
    plan.dueAt = count + SLICE;
    plan.runs = 0;
    if (hasTooManyStages(supplier)) return;

    // Flattening ends each run of the shared loop, but perhaps not those of a generated one.
    if (!(isForNext || areRunsLong || (!plan.hasTriedGenerated && stagesAfter(supplier).some(flattens)))) return;

    const read = readOf(supplier.source!, isForNext);
    if (read !== plan.pipeline?.read) plan.pipeline = pipelines.of(supplier, read, isForNext);
    plan.loop = warm(plan.pipeline, supplier, items);
    plan.hasTriedGenerated ||= plan.loop !== flow;
  }

  /** An array's length shows in advance how long a run will be, so its chain need not reach `probe` first. */
  function loopForArray(supplier: Stage, source: ArraySource): Flow {
    const items = Math.min(source.array.length - source.position, probe);
    if (items < SHORTEST_ARRAY || hasTooManyStages(supplier) || !readsToEnd(supplier)) return flow;
    const loop = warm(pipelines.of(supplier, readOf(source, false), false), supplier, items);
    repay(loop, items);
    return loop;
  }

  /** Runs a chain that has no plan, and starts one when the chain's count passes a multiple of `probe`. */
  const runUnplanned: Flow = (supplier, call, maxReads) => {
    if (probe === 0) return runPlanned(startPlan(supplier, 0, 0), supplier, call, maxReads);
    const first = supplier.next!;
    const countBefore = first.count;
    const { source, depth } = supplier;
    const consumesArray = call === undefined && depth === 0 && source instanceof ArraySource;
    const result = (consumesArray ? loopForArray(supplier, source) : flow)(supplier, call, probe);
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
    plan.version = supplier.state.version;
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
      return count < plan.dueAt && plan.version === supplier.state.version ? plan.loop : undefined;
    },
  };
}

function planOf({ state, depth }: Stage): Plan | undefined {
  return state.plans?.[depth] as Plan | undefined;
}

/** Starts a plan whose first review is due at once. That review will count `items` items in `runs` runs. */
function startPlan({ state, depth, next }: Stage, items: number, runs: number): Plan {
  const plan: Plan = {
    loop: flow,
    pipeline: undefined,
    version: -1,
    reviewedAt: next!.count - items,
    dueAt: 0,
    runs,
    hasTriedGenerated: false,
  };
  return ((state.plans ??= [])[depth] = plan);
}

/** A root keeps its source, but a later stage may emit one of another kind each time. */
function fits(plan: Plan, { depth, source }: Stage, isForNext: boolean): boolean {
  return depth === 0 || plan.pipeline!.read === readOf(source!, isForNext);
}

function hasTooManyStages({ state, depth }: Stage): boolean {
  return state.tail!.depth - depth > MAX_STAGES;
}

/** Whether each stage is of a kind that never ends a run early, as `take` and `find` may. `forEach` has the step `skip`. */
function readsToEnd(supplier: Stage): boolean {
  for (let stage = supplier.next; stage; stage = stage.next) {
    const { shortcut } = stage;
    const isInLine =
      shortcut === MAP || shortcut === FILTER || shortcut === DROP || shortcut === REDUCE || shortcut === PUSH;
    if (!(isInLine || stage.step === skip)) return false;
  }
  return true;
}

let loopsMade = 0;

/** Returns `undefined` if the engine refuses to compile code from text. */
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
