// The text of a generated loop. It mirrors `flow`, and is made of these templates and of stage numbers alone.
import { ArraySource } from '../core/arraySource';
import { SLICE } from '../core/flow';
import type { Source } from '../core/source';
import { DROP, FILTER, INDEXED, KEYED, MAP, NO_CALLBACK, REDUCE, TAKE, type Stage } from '../core/stage';
import { IteratorSource } from '../sources/iterator';
import { RangeSource } from '../sources/range';

/** How each kind of source is read: what runs before the loop, and what sets `value` in it. */
const READS = {
  array: {
    before: 'const { array } = source;',
    read: `const { position } = source;
      if (position >= array.length) return DONE;
      source.position = position + 1;
      let value = array[position];`,
  },
  range: {
    before: 'const { start, stop, step } = source;',
    read: `let value = start + source.position++ * step;
      if (!(step > 0 ? value < stop : value > stop)) return DONE;`,
  },
  iterator: {
    before: 'const { iterator, next } = source;',
    read: `let value;
      try {
        const result = next.call(iterator);
        if (typeof result !== 'object' || result === null) value = source.unwrap(result);
        else {
          const { done } = result;
          value = done === false ? result.value : source.unwrapRest(result, done);
        }
      } catch (error) {
        source.isSpent = true;
        throw error;
      }
      if (source.isSpent) return DONE;`,
  },
  other: {
    before: '',
    read: `let value = source.read(trunk.wake);
      if (!isItem(value)) return value;`,
  },
};

export function sourceKind(source: Source): keyof typeof READS {
  if (source instanceof ArraySource) return 'array';
  if (source instanceof RangeSource) return 'range';
  return source instanceof IteratorSource && source.iterator ? 'iterator' : 'other';
}

/** Whether the consumer is a fold whose accumulator is a number now, which the engine can then keep unboxed. */
export function foldsNumbers(consumer: Stage): boolean {
  return consumer.shortcut === REDUCE && typeof consumer.state === 'number';
}

/** The text of a `Flow` for `stages`, which follow the source and end in a consumer. */
export function loopText(source: Source, stages: Stage[]): string {
  const { before, read } = READS[sourceKind(source)];
  const last = stages.length - 1;
  const isUnboxed = foldsNumbers(stages[last]);
  // Nobody else can see a consumer, so its accumulator may live in a local until the loop is left.
  return `function (route, from) {
    const { stages, trunk } = route;
    const { version } = trunk;
    const { source } = stages[from];
    ${before}
    ${stages.map((_, n) => `const at${n} = from + ${n + 1}, stage${n} = stages[at${n}], callback${n} = stage${n}.callback;`).join('\n')}
    ${isUnboxed ? `let total = +stage${last}.state;` : ''}
    let reads = ${SLICE};
    try {
      do {
        route.cursor = from;
        ${read}
        ${stages.map((stage, n) => `route.cursor = at${n}; { ${stageText(stage, n, isUnboxed)} }`).join('\n')}
        return value;
      } while (trunk.version === version && --reads > 0);
      return SKIP;
    } finally {
      ${isUnboxed ? `stage${last}.state = total;` : ''}
    }
  }`;
}

function stageText({ shortcut, style }: Stage, n: number, isUnboxed: boolean): string {
  const stage = `stage${n}`;
  const index = `const index = ${stage}.count++;`;
  const indexed = `callback${n}(value, index)`;
  const folded = `${stage}.state === SKIP ? value : callback${n}(${stage}.state, value, index)`;
  switch (shortcut) {
    case MAP:
      return `${index} value = ${indexed};`;
    case FILTER:
      return `${index} if (!${indexed}) continue;`;
    case REDUCE:
      return `${index} ${isUnboxed ? `total = callback${n}(total, value, index)` : `${stage}.state = ${folded}`}; continue;`;
    case TAKE:
      return `${index} if (index + 1 >= ${stage}.state) ${stage}.stop();`;
    case DROP:
      return `${index} if (index < ${stage}.state) continue;`;
  }
  const result = { [NO_CALLBACK]: 'undefined', [INDEXED]: indexed, [KEYED]: `callback${n}(value)` }[style as number];
  return `${index} const result = ${result ?? folded};
    value = ${stage}.step(value, result, ${stage});
    if (typeof value === 'symbol' && value === SKIP) continue;`;
}
