import { SKIP, type Source } from './source';
import { Trunk } from './trunk';
import type { Callback } from './values';

/** The stage takes items from its parent. */
export const OPEN = 0;
/** The stage wants no more items. The next pull closes its parent and ends it. */
export const STOPPING = 1;
/** The stage gives what its own `source` still has, and then nothing. */
export const ENDED = 2;
type Status = typeof OPEN | typeof STOPPING | typeof ENDED;

/** What a stage's callback is given: `(value, index)`, `(value)`, `(state, value, index)`, or there is none. */
export const INDEXED = 0;
export const KEYED = 1;
export const FOLDING = 2;
export const NO_CALLBACK = 3;
export type CallStyle = typeof INDEXED | typeof KEYED | typeof FOLDING | typeof NO_CALLBACK;

/** The commonest steps, which the loop does in line. */
export const NO_SHORTCUT = 0;
export const MAP = 1;
export const FILTER = 2;
export const REDUCE = 3;
export const TAKE = 4;
export const DROP = 5;
export type Shortcut = typeof NO_SHORTCUT | typeof MAP | typeof FILTER | typeof REDUCE | typeof TAKE | typeof DROP;

/** Turns an item and its callback's (awaited) result into the item to pass on, or `SKIP`. */
export type Step = (value: unknown, result: unknown, stage: Stage) => unknown;

export const pass: Step = (value) => value;
export const skip: Step = () => SKIP;

/**
 * One link of a chain, standing also for the whole chain that ends in it. A root has a source and no parent.
 * All state lives here and none in the loop, so chains that branch from a stage share its position.
 */
export class Stage {
  status: Status = OPEN;
  /** While this is set, the stage gives its items instead of asking the parent. */
  source: Source | undefined = undefined;
  /** How many items have come in. */
  count = 0;
  /** A fold's accumulator, a consumer's answer, or a limit. */
  state: unknown = undefined;
  shortcut: Shortcut = NO_SHORTCUT;
  /** Runs when the input ends, unless by an error or by closing, and may give last items. */
  flush: (() => Source | void) | undefined = undefined;
  /** Chains to close with this stage, besides the parent. */
  inputs: Stage[] | undefined = undefined;
  /** The stage after this one, on the way to the trunk's `tail`. */
  next: Stage | undefined = undefined;
  /** How many stages come before this one. */
  readonly depth: number;

  constructor(
    readonly trunk: Trunk,
    readonly parent: Stage | undefined,
    readonly style: CallStyle,
    readonly callback: Callback | undefined,
    public step: Step,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  get isAsync(): boolean {
    return this.trunk.isAsync;
  }

  withState(state: unknown): this {
    this.state = state;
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
    return this;
  }

  /** For a step: gives all of `source` before taking another item. `undefined` goes back to the parent. */
  emit(source: Source | undefined): typeof SKIP {
    this.source = source;
    this.trunk.noteChange();
    return SKIP;
  }

  /** For a step: takes no more items. */
  stop(): typeof SKIP {
    if (this.status === OPEN) this.status = STOPPING;
    this.trunk.noteChange();
    return SKIP;
  }

  /** Lets go of the step and the flush, and so of any items that they hold. */
  end(): void {
    this.status = ENDED;
    this.step = skip;
    if (this.trunk.isAsync) this.shortcut = NO_SHORTCUT;
    this.flush = undefined;
    this.trunk.noteChange();
  }
}

/** Starts a chain. */
export function root(source: Source, isAsync: boolean): Stage {
  const stage = new Stage(new Trunk(isAsync), undefined, NO_CALLBACK, undefined, skip);
  stage.status = ENDED;
  stage.source = source;
  return stage;
}

/** The source of a chain that has no stages yet. */
export function bareSource(stage: Stage): Source | undefined {
  return stage.parent ? undefined : stage.source;
}
