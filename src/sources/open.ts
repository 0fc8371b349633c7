import { ArraySource } from '../core/arraySource';
import { reject } from '../core/checks';
import { abandon } from '../core/close';
import { pull } from '../core/pull';
import { PENDING, type Source } from '../core/source';
import { bareSource, root, type Stage } from '../core/stage';
import { hasMethod, isObject, isThenable, thrower, type Callback } from '../core/values';
import { waitFor } from '../core/wait';
import { AsyncIteratorSource } from './asyncIterator';
import { IteratorSource, USE_AITER } from './iterator';
import { isWebStream, streamOpener } from './streams';

/** The key under which both classes show their stage. As a symbol, it can clash with no field of a subclass. */
export const STAGE: unique symbol = Symbol();

type Openable = { [STAGE]?: () => Stage } & Record<PropertyKey, unknown>;

const arrayValues = [][Symbol.iterator];
const arrayIterator: Iterator<unknown> = Object.getPrototypeOf([].values());
const arrayIteratorNext = arrayIterator.next;

/** Makes a chain of anything that `iter` or `aiter` accepts. One of our own chains is used as it is. */
export function open(value: unknown, method: string, isAsync: boolean, isLazy = false): Stage {
  return ownStage(value, isAsync) ?? root(foreignSource(value, method, isAsync, isLazy), isAsync);
}

/** The same for what a callback returns, where `null` and `undefined` mean no items. */
export function openOptional(value: unknown, method: string, isAsync: boolean): Stage {
  if (!isAsync || !isThenable(value)) return open(value ?? [], method, isAsync);
  return root(
    promised(value, (resolved) => openOptional(resolved, method, true)),
    true,
  );
}

/** The same as a source, for a stage to emit. */
export function openSource(value: unknown, method: string, isAsync: boolean): Source {
  const stage = ownStage(value, isAsync);
  return stage ? relay(stage) : foreignSource(value, method, isAsync, false);
}

/**
 * Gives `input` and a chain for each argument. An iterable stays unopened until it is read.
 * If one argument is bad, all the others are closed.
 */
export function openAll(input: Stage, method: string, others: readonly unknown[]): Stage[] {
  const stages = [input];
  let fail: (() => never) | undefined;
  for (const other of others) {
    try {
      stages.push(open(other, method, input.isAsync, true));
    } catch (error) {
      fail ??= thrower(error);
    }
  }
  if (!fail) return stages;
  abandon(stages);
  return fail();
}

/** Reads a chain as a source. */
export function relay(stage: Stage): Source {
  return { inputs: [stage], read: (wake, call) => pull(stage, wake, call) };
}

/** Reads the chain that `promise` gives. One that arrives after closing is closed in its turn. */
export function promised(promise: PromiseLike<unknown>, toStage: (value: unknown) => Stage): Source {
  const inputs: Stage[] = [];
  let isReleased = false;
  const arrival = waitFor(
    Promise.resolve(promise).then((value) => {
      const stage = (inputs[0] = toStage(value));
      source.staysOpen = bareSource(stage)?.staysOpen;
      source.acceptsThrow = bareSource(stage)?.acceptsThrow;
      if (isReleased) abandon(inputs);
    }),
  );
  const source: Source = {
    inputs,
    read: (wake, call) => (arrival.isActive && arrival.poll(wake) === PENDING ? PENDING : pull(inputs[0], wake, call)),
    release: () => (isReleased = true),
  };
  return source;
}

/** Whether `flat` and `flatMap` look inside this value. Strings stay whole. */
export function isNested(value: unknown): boolean {
  return (
    Array.isArray(value) ||
    (isObject(value) &&
      !(value instanceof String) &&
      (hasMethod(value, Symbol.iterator) || hasMethod(value, 'next') || isAsyncOnly(value)))
  );
}

function isAsyncOnly(value: unknown): boolean {
  return hasMethod(value, Symbol.asyncIterator) || isWebStream(value);
}

function ownStage(value: unknown, isAsync: boolean): Stage | undefined {
  const stage = Array.isArray(value) ? undefined : (value as Openable | undefined)?.[STAGE]?.();
  return stage?.isAsync === isAsync ? stage : undefined;
}

function foreignSource(value: unknown, method: string, isAsync: boolean, isLazy: boolean): Source {
  if (!isAsync && isPlainArray(value)) return new ArraySource(value);

  const makeIterator = iteratorMaker(value, isAsync);
  if (!makeIterator) {
    if (isAsync && isThenable(value)) return promised(value, (resolved) => open(resolved, method, true, isLazy));
    const isAsyncSource = isAsyncOnly(value) || isThenable(value);
    reject(undefined, TypeError, method, isAsyncSource ? USE_AITER : 'an iterable or an iterator', value);
  }

  const source = new (isAsync ? AsyncIteratorSource : IteratorSource)(method, makeIterator);
  // Iterators and streams are open already, and an emitter such as readline loses what it emits unheard.
  if (isLazy && !hasMethod(value, 'next') && !hasMethod(value, 'on') && !streamOpener(value)) return source;
  source.open();

  // A sync chain under an async one has every method, so ask what its own source has.
  const stage = ownStage(value, false);
  if (stage) {
    source.staysOpen = !!bareSource(stage)?.staysOpen;
    source.acceptsThrow = !!bareSource(stage)?.acceptsThrow;
  }
  return source;
}

function isPlainArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && value[Symbol.iterator] === arrayValues && arrayIterator.next === arrayIteratorNext;
}

function iteratorMaker(value: unknown, isAsync: boolean): (() => unknown) | undefined {
  const openable = value as Openable | undefined;
  const asyncMethod = isAsync ? openable?.[Symbol.asyncIterator] : undefined;
  const openStream = isAsync ? streamOpener(value) : undefined;
  if (openStream) return openStream;

  const method = asyncMethod ?? openable?.[Symbol.iterator];
  if (typeof method === 'function') return () => (method as Callback).call(value);
  return hasMethod(value, 'next') && !isAsyncOnly(value) ? () => value : undefined;
}
