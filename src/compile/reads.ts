// How a generated loop reads each kind of source. Each text must equal that source's own `read`.
import { Concat } from '../adapters/chain';
import { Zip } from '../adapters/zip';
import { DONE } from '../core/base/protocol';
import { ArraySource } from '../core/chain/arraySource';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import { IteratorSource } from '../sources/iterator';
import { RangeSource } from '../sources/range';
import { indexedSource, innermostOf } from './runtime';
import { TypedArraySource } from './typedArray';

export interface Read {
  /** Goes into a pipeline's key. */
  name: string;
  /** Runs before the loop. */
  before: string;
  /** Sets `value`, or returns a sentinel. */
  each: string;
  /** The read counts in a variable `position`, copies that to `savedPosition`, and runs no user code. */
  keepsPosition?: boolean;
}

const MAX_ZIPPED = 8;

const PLAIN_READ = 'value = source.read(state.waitlist, call); if (!isItem(value)) return value;';

const OTHER: Read = { name: 'other', before: '', each: PLAIN_READ };

/** `ending` is the expression that the read returns after the last index. */
function indexedReads(name: string, ending: string): { forConsumer: Read; forNext: Read } {
  const before = 'const array = source.array;';
  return {
    forConsumer: {
      name,
      keepsPosition: true,
      before: `${before} let position = source.position;`,
      each: `if (position >= array.length) {
          cursor = 0;
          return ${ending};
        }
        savedPosition = position + 1;
        value = array[position++];`,
    },
    forNext: {
      name,
      before,
      each: `if (source.position >= array.length) return ${ending};
        value = array[source.position++];`,
    },
  };
}

const ARRAY = indexedReads('array', 'DONE');
const TYPED_ARRAY = indexedReads('typed array', 'source.finish()');

// These three are only for consumers, because they keep a local position or do not forward `call`.

const RANGE: Read = {
  name: 'range',
  keepsPosition: true,
  before: 'const start = source.start, stop = source.stop, step = source.step; let position = source.position;',
  each: `value = start + position * step;
    if (!(step > 0 ? value < stop : value > stop)) return DONE;
    savedPosition = ++position;`,
};

// The engine inlines these iterators, but reliably only where it sees the iterator fetched and `next` called on it.
const COLLECTION: Read = {
  name: 'collection',
  before: '',
  each: `const result = source.iterator.next();
    if (result.done) {
      source.isSpent = true;
      return DONE;
    }
    value = result.value;`,
};

const ITERATOR: Read = {
  name: 'iterator',
  before: 'const iterator = source.iterator, next = source.next;',
  each: `try {
      const result = next.call(iterator);
      if (typeof result !== 'object' || result === null) {
        if ((value = source.unwrap(result)) === DONE) return DONE;
      } else {
        const done = result.done;
        if (done === false) value = result.value;
        else if ((value = source.unwrapRest(result, done)) === DONE) return DONE;
      }
    } catch (error) {
      source.isSpent = true;
      throw error;
    }`,
};

/**
 * Sets `item` to the next item of `input<n>`: by index while that is a bare array and `isCurrent`, or else by the text
 * `otherwise`. The position stays in the input's source, since a callback may pull that chain too.
 */
function inputText(n: number | '', item: string, otherwise: string, isCurrent = 'true'): string {
  return `read${n}: {
    try {
      if (${isCurrent} && indexed${n}.position < array${n}.length && input${n}.source === indexed${n}) {
        ${item} = array${n}[indexed${n}.position++];
        break read${n};
      }
    } catch (error) {
      input${n}.emit(undefined);
      throw error;
    }
    ${otherwise}
  }`;
}

const FIND_INPUT = `concat = innermostOf(source); at = concat.position; input = concat.inputs[at];
  indexed = indexedSource(input); array = indexed.array;`;

const CONCAT: Read = {
  name: 'concat',
  before: `let concat, at, input, indexed, array; ${FIND_INPUT}`,
  each: inputText('', 'value', `${PLAIN_READ} if (concat.position !== at) { ${FIND_INPUT} }`, 'concat.position === at'),
};

const zipReads = new Map<string, Read>();

function zipRead({ inputs, padding }: Zip): Read {
  const pads = padding !== DONE;
  const name = `zip ${inputs.length} ${pads}`;
  if (!zipReads.has(name)) zipReads.set(name, { name, ...zipTexts([...inputs.keys()], pads) });
  return zipReads.get(name)!;
}

function zipTexts(inputs: number[], pads: boolean): Omit<Read, 'name'> {
  const forEachInput = (text: (n: number) => string): string => inputs.map(text).join('\n');
  const pullText = (n: number): string => `item${n} = pull(input${n}, state.waitlist, call);
    if (item${n} === DONE) {
      if (call !== undefined) call.returned = undefined;
      ${pads ? `if (++padded === ${inputs.length}) return DONE; item${n} = source.padding;` : 'return DONE;'}
    }`;
  return {
    before: forEachInput(
      (n) => `const input${n} = source.inputs[${n}], indexed${n} = indexedSource(input${n});
        const array${n} = indexed${n}.array;`,
    ),
    each: `let padded = 0;
      ${forEachInput((n) => `let item${n}; ${inputText(n, `item${n}`, pullText(n))}`)}
      value = [${inputs.map((n) => `item${n}`)}];`,
  };
}

const isIndexed = (input: Stage | undefined): boolean => indexedSource(input).array.length > 0;

const COLLECTION_NEXTS: unknown[] = [new Set().values().next, new Map().values().next];

/** Returns the same object for the same kind of source. */
export function readOf(source: Source, isForNext: boolean): Read {
  if (source instanceof ArraySource) return isForNext ? ARRAY.forNext : ARRAY.forConsumer;
  if (source instanceof TypedArraySource) return isForNext ? TYPED_ARRAY.forNext : TYPED_ARRAY.forConsumer;
  if (source instanceof Concat) {
    const { inputs, position } = innermostOf(source);
    return isIndexed(inputs[position]) ? CONCAT : OTHER;
  }
  if (source instanceof Zip && source.inputs.length <= MAX_ZIPPED && source.inputs.some(isIndexed))
    return zipRead(source);
  if (isForNext) return OTHER;
  if (source instanceof RangeSource) return RANGE;
  if (!(source instanceof IteratorSource && source.iterator)) return OTHER;
  return COLLECTION_NEXTS.includes(source.next) && source.iterator.next === source.next ? COLLECTION : ITERATOR;
}
