// The text of a generated loop. It mirrors `flow`, and is made of these templates and of stage numbers alone.
//
// Every write to an object costs a check of its shape, so the loop counts in locals. It copies each new count to a
// `saved` variable, and `writeBack` moves those into the stages when the loop ends. A callback that pulls the chain, or
// any change to a stage, calls `writeBack` early, which also makes the current item the loop's last.
import { ArraySource } from '../core/arraySource';
import { SLICE } from '../core/flow';
import type { Source } from '../core/source';
import { DROP, FILTER, INDEXED, KEYED, MAP, NO_CALLBACK, REDUCE, TAKE, type Stage } from '../core/stage';
import { IteratorSource } from '../sources/iterator';
import { RangeSource } from '../sources/range';

/** How each kind of source is read: what runs before the loop, and what sets `value` in it. */
const READS = {
  array: {
    before: 'const { array } = source; let { position } = source;',
    read: `if (position >= array.length) return DONE;
      savedPosition = position + 1;
      let value = array[position++];`,
  },
  range: {
    before: 'const { start, stop, step } = source; let { position } = source;',
    read: `let value = start + position * step;
      if (!(step > 0 ? value < stop : value > stop)) return DONE;
      savedPosition = ++position;`,
  },
  // The engine inlines these iterators, but only where it sees `next` called as a method.
  collection: {
    before: 'const { iterator } = source; let position = 0;',
    read: `position++;
      const result = iterator.next();
      if (result.done) return source.unwrap(result);
      let value = result.value;`,
  },
  iterator: {
    before: 'const { iterator, next } = source; let position = 0;',
    read: `cursor = 0;
      position++;
      let value;
      try {
        const result = next.call(iterator);
        if (typeof result !== 'object' || result === null) {
          if ((value = source.unwrap(result)) === DONE) return DONE;
        } else {
          const { done } = result;
          if (done === false) value = result.value;
          else if ((value = source.unwrapRest(result, done)) === DONE) return DONE;
        }
      } catch (error) {
        source.isSpent = true;
        throw error;
      }`,
  },
  other: {
    before: 'let position = 0;',
    read: `cursor = 0;
      position++;
      let value = source.read(trunk);
      if (!isItem(value)) return value;`,
  },
};

const COLLECTION_NEXTS: unknown[] = [new Set().values().next, new Map().values().next];

export function sourceKind(source: Source): keyof typeof READS {
  if (source instanceof ArraySource) return 'array';
  if (source instanceof RangeSource) return 'range';
  if (!(source instanceof IteratorSource && source.iterator)) return 'other';
  return COLLECTION_NEXTS.includes(source.next) && source.iterator.next === source.next ? 'collection' : 'iterator';
}

/** Whether the consumer is a fold whose accumulator is a number now, which the engine can then keep unboxed. */
export function foldsNumbers(consumer: Stage): boolean {
  return consumer.shortcut === REDUCE && typeof consumer.answer === 'number';
}

/** The text of a `Flow` for `stages`, which follow the source and end in a consumer. */
export function loopText(source: Source, stages: Stage[]): string {
  const { before, read } = READS[sourceKind(source)];
  const consumer = `stage${stages.length}`;
  const isUnboxed = foldsNumbers(stages[stages.length - 1]);
  const forEachStage = (text: (n: number, stage: Stage) => string): string =>
    stages.map((stage, at) => text(at + 1, stage)).join('\n');

  return `function (stage0) {
    const { trunk, source } = stage0;
    var cursor = 0, savedPosition = -1;
    ${before}
    ${forEachStage(
      (n) => `const stage${n} = stage${n - 1}.next, callback${n} = stage${n}.callback, limit${n} = stage${n}.limit;
        let count${n} = stage${n}.count;
        var savedCount${n} = -1;`,
    )}
    ${isUnboxed ? `if (typeof ${consumer}.answer !== 'number') return flow(stage0, undefined, ${SLICE});` : ''}
    var limit = position + ${SLICE};
    function writeBack() {
      limit = 0;
      trunk.cursor = stage0.depth + cursor;
      if (savedPosition >= 0) source.position = savedPosition;
      savedPosition = -1;
      ${forEachStage((n) => `if (savedCount${n} >= 0) stage${n}.count = savedCount${n}; savedCount${n} = -1;`)}
    }
    trunk.writeBack = writeBack;
    ${isUnboxed ? `let total = +${consumer}.answer;` : ''}
    try {
      do {
        ${read}
        ${forEachStage((n, stage) => `cursor = ${n}; { ${stageText(n, stage, isUnboxed)} }`)}
        return value;
      } while (position < limit);
      return SKIP;
    } finally {
      writeBack();
      trunk.writeBack = undefined;
      ${isUnboxed ? `${consumer}.answer = total;` : ''}
    }
  }`;
}

function stageText(n: number, { shortcut, style }: Stage, isUnboxed: boolean): string {
  const stage = `stage${n}`;
  const count = `const index = count${n}; savedCount${n} = ++count${n};`;
  const indexed = `callback${n}(value, index)`;
  const folded = `${stage}.answer === SKIP ? value : callback${n}(${stage}.answer, value, index)`;
  switch (shortcut) {
    case MAP:
      return `${count} value = ${indexed};`;
    case FILTER:
      return `${count} const passed = ${indexed}; if (passed !== true && !passed) continue;`;
    case REDUCE:
      return `${count} ${isUnboxed ? `total = callback${n}(total, value, index)` : `${stage}.answer = ${folded}`}; continue;`;
    case TAKE:
      return `${count} if (count${n} >= limit${n}) ${stage}.stop();`;
    case DROP:
      return `${count} if (index < limit${n}) continue;`;
  }
  // A step may read its stage's count, so that stays in the stage.
  const result = { [NO_CALLBACK]: 'undefined', [INDEXED]: indexed, [KEYED]: `callback${n}(value)` }[style as number];
  return `const index = ${stage}.count++, result = ${result ?? folded};
    value = ${stage}.step(value, result, ${stage});
    if (typeof value === 'symbol' && value === SKIP) continue;`;
}
