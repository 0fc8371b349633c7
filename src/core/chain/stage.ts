import { SKIP } from '../base/protocol';
import type { Callback } from '../base/values';
import { Budget } from '../waiting/budget';
import type { Source } from './source';
import { ChainState } from './chainState';

// A stage's intake: whether it takes items from its parent.
export const OPEN = 0;
/** The stage needs no more items. The next pull closes its parent. */
export const SATISFIED = 1;
/** The stage has no parent or has finished with it, and yields only the items of its own `source`. */
export const SHUT = 2;
type Intake = typeof OPEN | typeof SATISFIED | typeof SHUT;

/** The arguments of a stage's callback: `(value, index)`, `(value)`, `(answer, value, index)`, or no callback. */
export const INDEXED = 0;
export const KEYED = 1;
export const FOLDING = 2;
export const NO_CALLBACK = 3;
export type CallStyle = typeof INDEXED | typeof KEYED | typeof FOLDING | typeof NO_CALLBACK;

/** The most common steps, which the loop inlines. */
export const NO_SHORTCUT = 0;
export const MAP = 1;
export const FILTER = 2;
export const REDUCE = 3;
export const TAKE = 4;
export const DROP = 5;
/** Only a generated loop inlines these. */
export const FLAT = 6;
export const FLAT_MAP = 7;
export const PUSH = 8;
export type Shortcut =
  | typeof NO_SHORTCUT
  | typeof MAP
  | typeof FILTER
  | typeof REDUCE
  | typeof TAKE
  | typeof DROP
  | typeof FLAT
  | typeof FLAT_MAP
  | typeof PUSH;

/** Turns an item and its callback's (awaited) result into the item to pass on, or `SKIP`. */
export type Step = (value: unknown, result: unknown, stage: Stage) => unknown;

export const pass: Step = (value) => value;
export const skip: Step = () => SKIP;

/**
 * One link of a chain. It also represents the whole chain that ends in it. A root has a source and no parent. The loop
 * keeps no state of its own, so chains that branch from a stage share its position.
 */
export class Stage {
  intake: Intake = OPEN;
  /** While this is set, the stage yields this source's items and does not read its parent. */
  source: Source | undefined = undefined;
  /** How many items have come in. */
  count = 0;
  /** The stage's accumulated value. A consumer returns it to its caller. */
  answer: unknown = undefined;
  /** How many items `take` passes, or `drop` skips. */
  limit = 0;
  shortcut: Shortcut = NO_SHORTCUT;
  /** Runs when the input ends normally, and not on an error or on closing. It may return a source of last items. */
  flush: (() => Source | void) | undefined = undefined;
  /** Chains to close with this stage, besides the parent. */
  inputs: Stage[] | undefined = undefined;
  /** Where an item waits for its callback's promise. It is made when first needed. */
  parking: Source | undefined = undefined;
  /** The stage after this one, on the way to `state.tail`. */
  next: Stage | undefined = undefined;
  /** How many stages come before this one. */
  readonly depth: number;

  constructor(
    readonly state: ChainState,
    readonly parent: Stage | undefined,
    readonly style: CallStyle,
    readonly callback: Callback | undefined,
    public step: Step,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  get isAsync(): boolean {
    return this.state.isAsync;
  }

  withAnswer(answer: unknown): this {
    this.answer = answer;
    return this;
  }

  withLimit(limit: number): this {
    this.limit = limit;
    return this;
  }

  withShortcut(shortcut: Shortcut): this {
    this.shortcut = shortcut;
    return this;
  }

  withFlush(flush: () => Source | void): this {
    this.flush = flush;
    return this;
  }

  withInputs(inputs: Stage[]): this {
    this.inputs = inputs;
    if (this.isAsync) this.state.budget ??= budgetOf(inputs);
    return this;
  }

  /** Called by a step, to yield all of `source` before the next input item. `undefined` returns to the parent. */
  emit(source: Source | undefined): typeof SKIP {
    this.source = source;
    this.state.noteChange();
    return SKIP;
  }

  /** Called by a step that needs no more input. The next pull closes the parent. */
  takeNoMore(): typeof SKIP {
    if (this.intake === OPEN) this.intake = SATISFIED;
    this.state.noteChange();
    return SKIP;
  }

  /** Drops the step and the flush, which frees any items that they hold. */
  shut(): void {
    this.intake = SHUT;
    this.step = skip;
    if (this.state.isAsync) this.shortcut = NO_SHORTCUT;
    this.flush = this.parking = undefined;
    this.state.noteChange();
  }
}

/** Starts a chain. */
export function root(source: Source, isAsync: boolean): Stage {
  const stage = new Stage(new ChainState(isAsync), undefined, NO_CALLBACK, undefined, skip);
  stage.intake = SHUT;
  stage.source = source;
  if (source.isTimed) shareBudget(stage, new Budget());
  else if (isAsync) stage.state.budget = budgetOf(chainsReadBy(source));
  return stage;
}

/** Upstream chains get the budget too, since a user's loop may be reading one of them, as under `pipe`. */
function shareBudget(timed: Stage, budget: Budget): void {
  walkUpstream(timed, ({ state }) => (state.budget ??= budget) === budget);
}

/**
 * Calls `visit` on `chain` and on every stage upstream. It does not go past a stage for which `visit` returns false.
 */
export function walkUpstream(chain: Stage, visit: (stage: Stage) => boolean): void {
  const found = new Set([chain]);
  for (const stage of found) {
    if (!visit(stage)) continue;
    const { parent, source, inputs = [] } = stage;
    for (const next of [parent, ...inputs, ...(source ? chainsReadBy(source) : [])]) if (next) found.add(next);
  }
}

function chainsReadBy({ inputs = [], borrowed }: Source): Stage[] {
  return borrowed ? [borrowed] : inputs;
}

function budgetOf(inputs: Stage[]): Budget | undefined {
  return inputs.find(({ state }) => state.budget)?.state.budget;
}

/** The source of a chain that has no stages yet. */
export function bareSource(stage: Stage): Source | undefined {
  return stage.parent ? undefined : stage.source;
}

/** The bare source, followed by the sources that it wraps. */
export function bareSources(stage: Stage): Source[] {
  const source = bareSource(stage);
  return source ? [source, ...(source.wraps ? bareSources(source.wraps) : [])] : [];
}

/** The innermost source that a bare wrapper forwards to. A chain with stages has none. */
export function origin(stage: Stage): Source | undefined {
  const source = bareSource(stage);
  return source?.wraps ? origin(source.wraps) : source;
}
