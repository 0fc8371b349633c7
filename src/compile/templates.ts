// The text of a generated loop. It mirrors `flow`, and is made of these templates and of stage numbers alone.
// It names the library's properties only as `.name`, and its functions only through runtime.ts.
import {
  DROP,
  FILTER,
  FLAT,
  FLAT_MAP,
  INDEXED,
  KEYED,
  MAP,
  NO_CALLBACK,
  OPEN,
  PUSH,
  REDUCE,
  TAKE,
  type Stage,
} from '../core/chain/stage';
import { SLICE } from '../core/loop/flow';
import type { Read } from './reads';

/** A generated loop is so fast per item that entering it once per `SLICE` would be a measurable cost. */
const CONSUMER_SLICE = 4 * SLICE;

/** Where a loop keeps the cursor and the counts. */
interface Bookkeeping {
  /** Records that stage `n` is running. The supplier is stage 0. */
  enter(n: number): string;
  /** Counts an item, and sets `index`. */
  count(n: number): string;
}

const IN_STAGES: Bookkeeping = {
  enter: (n) => `state.cursor = depth + ${n};`,
  count: (n) => `const index = stage${n}.count++;`,
};

const IN_VARIABLES: Bookkeeping = {
  enter: (n) => `cursor = ${n};`,
  count: (n) => `const index = count${n}; savedCount${n} = ++count${n};`,
};

/** Whether the consumer is a fold whose accumulator is a number now, which the engine can then keep unboxed. */
function foldsNumbers(consumer: Stage): boolean {
  return consumer.shortcut === REDUCE && typeof consumer.answer === 'number';
}

/** Encodes, as one number, everything about a stage that affects the text of a loop. */
export function kindOf(stage: Stage): number {
  return (stage.shortcut << 3) | (stage.style << 1) | (foldsNumbers(stage) ? 1 : 0);
}

/** The text of a `Flow` for `stages`, which follow a source of the kind `read`. */
export function loopText(read: Read, stages: Stage[], isForNext: boolean): string {
  return `function (stage0, call) {
    const state = stage0.state, source = stage0.source, depth = stage0.depth;
    ${forEach(stages, (n) => `const stage${n} = stage${n - 1}.next, callback${n} = stage${n}.callback, limit${n} = stage${n}.limit;`)}
    ${read.before}
    ${isForNext ? nextLoop(read, stages) : consumerLoop(read, stages)}
  }`;
}

export const flattens = ({ shortcut }: Stage): boolean => shortcut === FLAT || shortcut === FLAT_MAP;

function forEach(stages: Stage[], text: (n: number, stage: Stage) => string): string {
  return stages.map((stage, at) => text(at + 1, stage)).join('\n');
}

/** The loop for `next()`. It returns after one item, so local counters would gain nothing. */
function nextLoop(read: Read, stages: Stage[]): string {
  return `const version = state.version;
    let reads = 0;
    do {
      let value;
      ${IN_STAGES.enter(0)} { ${read.each} }
      ${forEach(stages, (n, stage) => `${IN_STAGES.enter(n)} { ${stageText(n, stage, IN_STAGES, false)} }`)}
      return value;
    } while (state.version === version && ++reads < ${SLICE});
    return SKIP;`;
}

/**
 * Every write to an object costs a check of its shape, so this loop counts in locals. It copies each new count to a
 * `saved` variable, and `writeBack` moves those into the stages when the loop ends. A callback that pulls the chain, or
 * any change to a stage, calls `writeBack` early, which also makes the current item the loop's last.
 */
function consumerLoop(read: Read, stages: Stage[]): string {
  const consumer = `stage${stages.length}`;
  const isUnboxed = foldsNumbers(stages[stages.length - 1]);
  const forEachFlatten = (text: (n: number) => string): string =>
    forEach(stages, (n, stage) => (flattens(stage) ? text(n) : ''));

  const body = stages.reduceRight((rest, stage, at) => {
    const n = at + 1;
    if (flattens(stage)) return `${IN_VARIABLES.enter(n)} { ${flattenText(n, stage, rest)} }`;
    return `${IN_VARIABLES.enter(n)} { ${stageText(n, stage, IN_VARIABLES, isUnboxed)} } ${rest}`;
  }, 'return value;');

  return `${isUnboxed ? `if (typeof ${consumer}.answer !== 'number') return flow(stage0, call, ${SLICE});` : ''}
    ${read.keepsPosition ? '' : 'let position = 0;'}
    var sliceEnd = position + ${CONSUMER_SLICE}, cursor = 0, savedPosition = -1;
    ${forEach(stages, (n) => `let count${n} = stage${n}.count; var savedCount${n} = -1;`)}
    ${forEachFlatten((n) => `const mapper${n} = stage${n}.step.callback; var savedInner${n}, savedAt${n} = -1;`)}
    function writeBack() {
      sliceEnd = 0;
      state.cursor = depth + cursor;
      if (savedPosition >= 0) source.position = savedPosition;
      savedPosition = -1;
      ${forEach(stages, (n) => `if (savedCount${n} >= 0) stage${n}.count = savedCount${n}; savedCount${n} = -1;`)}
      ${forEachFlatten((n) => `{ const at = savedAt${n}; savedAt${n} = -1; if (at >= 0) emitRest(stage${n}, savedInner${n}, at); }`)}
    }
    state.writeBack = writeBack;
    ${isUnboxed ? `let total = +${consumer}.answer;` : ''}
    try {
      do {
        let value;
        ${read.keepsPosition ? '' : `${IN_VARIABLES.enter(0)} position++;`}
        { ${read.each} }
        ${body}
      } while (position < sliceEnd);
      return SKIP;
    } finally {
      writeBack();
      state.writeBack = undefined;
      ${isUnboxed ? `${consumer}.answer = total;` : ''}
    }`;
}

/**
 * Passes the items of a short array through the `rest` of the stages in an inner loop. The step would emit a source,
 * which ends the outer loop. Any other value goes to the step, whose result counts as an array of one.
 */
function flattenText(n: number, { shortcut }: Stage, rest: string): string {
  const stage = `stage${n}`;
  const maps = shortcut === FLAT_MAP;
  // A stage that has ended drops the item, and calls nothing.
  return `${IN_VARIABLES.count(n)}
    if (${stage}.intake !== ${OPEN}) continue;
    let inner = ${maps ? `mapper${n}(value, index)` : 'value'};
    if (sliceEnd === 0 || !isPlainArray(inner, false) || inner.length > ${SLICE}) {
      value = ${maps ? `flattenResult(${stage}, inner)` : `${stage}.step(value, undefined, ${stage})`};
      if (typeof value === 'symbol' && value === SKIP) continue;
      inner = [value];
    }
    savedInner${n} = inner;
    let at = 0;
    if (at < inner.length) {
      do {
        savedAt${n} = at + 1;
        value = inner[at++];
        ${rest}
      } while (at < inner.length && sliceEnd !== 0);
    }
    savedAt${n} = -1;`;
}

/** The text of one stage. It drops an item with `continue`. */
function stageText(n: number, { shortcut, style }: Stage, bookkeeping: Bookkeeping, isUnboxed: boolean): string {
  const stage = `stage${n}`;
  const count = bookkeeping.count(n);
  const indexed = `callback${n}(value, index)`;
  const folded = `${stage}.answer === SKIP ? value : callback${n}(${stage}.answer, value, index)`;
  switch (shortcut) {
    case MAP:
      return `${count} value = ${indexed};`;
    case FILTER:
      return `${count} const passed = ${indexed}; if (passed !== true && !passed) continue;`;
    case REDUCE:
      return `${count} ${isUnboxed ? `total = callback${n}(total, value, index)` : `${stage}.answer = ${folded}`}; continue;`;
    case PUSH:
      return `${count} ${stage}.answer.push(value); continue;`;
    case TAKE:
      return `${count} if (index + 1 >= limit${n}) ${stage}.takeNoMore();`;
    case DROP:
      return `${count} if (index < limit${n}) continue;`;
  }
  // A step may read its stage's count, so that stays in the stage.
  const result = { [NO_CALLBACK]: 'undefined', [INDEXED]: indexed, [KEYED]: `callback${n}(value)` }[style as number];
  return `${IN_STAGES.count(n)} const result = ${result ?? folded};
    value = ${stage}.step(value, result, ${stage});
    if (typeof value === 'symbol' && value === SKIP) continue;`;
}
