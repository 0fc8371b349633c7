// Puts the checks in front of each public method.
import { ASYNC_ITERATOR, defineHidden, hasMethod, noop, type Callback } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { isDone } from '../core/chain/status';
import { checkedArguments, takesNullForZero } from './arguments';
import { noNullAmongNumbers } from './results';

type Methods = Record<PropertyKey, Callback>;

const ALWAYS_ALLOWED = ['constructor', 'next', 'return', 'throw', 'byRef'];
const CONSUMERS = `toArray toSet toMap toObject toIndexedItems groupBy groupToMap countBy reduceBy partition unzip join
reduce foldMap forEach count sum average max min maxBy minBy find findIndex findLast some every includes first last nth
isEmpty equals isSubsetOf isSupersetOf isDisjointFrom route`.split(/\s/);
const TAKE_SOURCES = `chain interleave zip zipLongest product mergeSorted joinSorted intersection difference union
symmetricDifference merge combineLatest equals isSubsetOf isSupersetOf isDisjointFrom`.split(/\s/);

const READ_ONCE = 'A chain is read once: use tee, cache or iter.reusable';

/** The chains that a consumer has been called on. */
const consumed = new WeakSet<object>();

export function guardMethods(prototype: object, isAsync: boolean): void {
  const methods = prototype as Methods;
  const plain: Methods = Object.create(null, Object.getOwnPropertyDescriptors(prototype));
  const [stageKey, trailKey] = ['stage', 'trail'].map((name) =>
    Object.getOwnPropertySymbols(prototype).find((key) => String(key) === `Symbol(${name})`)!,
  );

  function checkUnfinished(chain: Methods, method: string): void {
    if (isDone(chain[stageKey]() as Stage)) throw new TypeError(`${method}: this chain is done. ${READ_ONCE}`);
  }

  /** Closes the chain, and the sources that were passed to it, as a bad argument does. */
  function close(chain: Methods, sources: unknown[] = []): void {
    try {
      const open = sources
        .flat()
        .filter((source) => ['next', 'on', 'getReader'].some((name) => hasMethod(source, name)));
      Promise.resolve(plain.return.call(plain.zip.apply(chain, open))).catch(noop);
    } catch {
      // The mistake is the error to report.
    }
  }

  function call(chain: Methods, method: string, args: unknown[]): unknown {
    if (method === 'toArray' && args[0] !== undefined) return plain.toArray.apply(chain, args);
    const isConsumer = CONSUMERS.includes(method);
    let checked: unknown[];
    try {
      if (isConsumer && consumed.has(chain))
        throw new TypeError(`${method}: this chain has had a consumer. ${READ_ONCE}`);
      checkUnfinished(chain, method);
      checked = checkedArguments(method, args, isAsync);
    } catch (error) {
      close(chain, !TAKE_SOURCES.includes(method) ? [] : method === 'mergeSorted' ? args : [args]);
      if (isConsumer && isAsync) return Promise.reject(error);
      throw error;
    }
    if (isConsumer) consumed.add(chain);

    // These two have no key function to watch, so their items are watched: those that come in, and those that go out.
    // The extra step is left out of what `console.log` shows.
    const watched = (items: unknown): unknown =>
      Object.assign(plain.tap.call(items, noNullAmongNumbers(method)) as object, {
        [trailKey]: (items as Methods)[trailKey],
      });
    const sortsItems = method === 'sort' && !args[0] && takesNullForZero(args[1]);
    const result = plain[method].apply(sortsItems ? watched(chain) : chain, checked);
    return method === 'mergeSorted' && !args[1] ? watched(result) : result;
  }

  for (const method of Object.getOwnPropertyNames(prototype).filter((name) => !ALWAYS_ALLOWED.includes(name))) {
    replace(methods, method, (chain, args) => call(chain, method, args));
  }
  const loop = isAsync ? ASYNC_ITERATOR : Symbol.iterator;
  replace(methods, loop, (chain) => {
    checkUnfinished(chain, isAsync ? 'for await' : 'for...of');
    return plain[loop].call(chain);
  });
  replace(methods, 'toJSON', (chain) => {
    close(chain);
    throw new TypeError('JSON.stringify: a chain has no items until it is read. Call toArray first');
  });
}

/** For the functions on `iter` and `aiter`. */
export function guardSources(start: object): void {
  const functions = start as Methods;
  for (const [name, plain] of Object.entries(functions)) {
    const call: Callback = (...args) => plain(...checkedArguments(name, args, true));
    // `attempt` returns a promise, so it rejects.
    functions[name] = name === 'attempt' ? async (...args) => call(...args) : call;
  }
}

function replace(methods: Methods, name: PropertyKey, call: (chain: Methods, args: unknown[]) => unknown): void {
  const { [name as string]: value } = {
    [name](this: Methods, ...args: unknown[]): unknown {
      return call(this, args);
    },
  };
  defineHidden(methods, name, value);
}
