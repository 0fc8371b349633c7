import { className } from '../core/base/messages';
import {
  ASYNC_ITERATOR,
  hasMethod,
  hasMethods,
  isObject,
  isThenable,
  thrower,
  type Callback,
  type Failure,
} from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { abandon } from '../core/closing/close';
import { reject } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import { AsyncArraySource } from './asyncArray';
import { AsyncIteratorSource, StreamSource } from './asyncIterator';
import { IteratorSource, USE_AITER } from './iterator';
import { promised } from './promised';
import { isWebStream, streamOpener } from './streams';

/**
 * The key of the method that returns a chain's stage, in both classes. As a symbol, it cannot clash with a field of a
 * subclass. The strict entry finds it by its description.
 */
export const STAGE: unique symbol = Symbol('stage');

type Openable = { [STAGE]?: () => Stage } & Record<PropertyKey, unknown>;

const arrayValues = [][Symbol.iterator];
const arrayIterator: Iterator<unknown> = Object.getPrototypeOf([].values());
const arrayIteratorNext = arrayIterator.next;

let fasterSource: ((value: unknown) => Source | undefined) | undefined;

/** Lets the entries with generated loops add a kind of sync source that those loops read faster. */
export function setFasterSource(open: typeof fasterSource): void {
  fasterSource = open;
}

/** Makes a chain of anything that `iter` or `aiter` accepts. One of our own chains is used as it is. */
export function open(value: unknown, method: string, isAsync: boolean, isLazy = false): Stage {
  // The commonest case comes first, since `foreignSource` is too large for the engine to inline.
  if (!isAsync && isPlainArray(value, false)) return root(new ArraySource(value), false);
  return ownStage(value, isAsync) ?? root(foreignSource(value, method, isAsync, isLazy), isAsync);
}

/** Like `open`, for the output of a duplex that may still be written to after that output has ended. */
export function openOutput(value: unknown, method: string): Stage {
  const openStream = streamOpener(value, true);
  return openStream ? root(new StreamSource(method, openStream).open(), true) : open(value, method, true);
}

/** Like `open`, for a callback's result, where `null` and `undefined` mean no items. */
export function openOptional(value: unknown, method: string, isAsync: boolean): Stage {
  if (!isAsync || !isPromiseOfSource(value)) return open(value ?? [], method, isAsync);
  return root(
    promised(value, (resolved) => openOptional(resolved, method, true)),
    true,
  );
}

/** Like `open`, but returns a source for a stage to emit. */
export function openSource(value: unknown, method: string, isAsync: boolean): Source {
  const stage = ownStage(value, isAsync);
  return stage ? relay(stage) : foreignSource(value, method, isAsync, false);
}

/**
 * Returns `input` and a chain for each argument. An iterable stays unopened until it is read. If one argument is bad,
 * all the others are closed.
 */
export function openAll(input: Stage, method: string, others: readonly unknown[]): Stage[] {
  const stages = [input];
  let fail: Failure | undefined;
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
  return { inputs: [stage], read: (waiter, call) => pull(stage, waiter, call) };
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

/** A promise that is an async iterable too, as the lists of some SDKs are, is read as the iterable. */
export function isPromiseOfSource(value: unknown): value is PromiseLike<unknown> {
  return isThenable(value) && !isAsyncOnly(value);
}

function isAsyncOnly(value: unknown): boolean {
  return hasMethod(value, ASYNC_ITERATOR) || isWebStream(value);
}

function ownStage(value: unknown, isAsync: boolean): Stage | undefined {
  const stage = Array.isArray(value) ? undefined : (value as Openable | undefined)?.[STAGE]?.();
  return stage?.isAsync === isAsync ? stage : undefined;
}

/** Tries each kind of source in turn. */
function foreignSource(value: unknown, method: string, isAsync: boolean, isLazy: boolean): Source {
  if (isPlainArray(value, isAsync)) return isAsync ? new AsyncArraySource(value) : new ArraySource(value);

  const faster = !isAsync && fasterSource?.(value);
  if (faster) return faster;

  const openStream = isAsync && streamOpener(value);
  if (openStream) return new StreamSource(method, openStream).open();

  const makeIterator = iteratorMaker(value, isAsync);
  if (makeIterator || (hasMethod(value, 'next') && !isAsyncOnly(value) && !isObserver(value))) {
    const source = new (isAsync ? AsyncIteratorSource : IteratorSource)(method, makeIterator ?? (() => value));
    source.isBare = !makeIterator;
    if (source instanceof AsyncIteratorSource) source.chainOf = (iterator) => ownStage(iterator, true);
    // An iterator is open already, and an emitter such as readline loses what it emits while it has no listener.
    if (isLazy && !hasMethod(value, 'next') && !hasMethod(value, 'on')) return source;
    source.open();
    if (isAsync) source.wraps ??= ownStage(value, false);
    return source;
  }

  if (isAsync && isThenable(value)) return promised(value, (resolved) => open(resolved, method, true, isLazy));
  return reject(undefined, TypeError, method, whatToPass(value), value);
}

/** The `next` of an RxJS `Subject` sends an item to its subscribers. */
function isObserver(value: unknown): boolean {
  return hasMethods(value, ['subscribe', 'error', 'complete']);
}

function whatToPass(value: unknown): string {
  if (isAsyncOnly(value) || isThenable(value)) return USE_AITER;
  const expected = 'an iterable or an iterator';
  if (hasMethod(value, 'subscribe')) return `${expected} (push an observable's items to aiter.channel)`;
  if (hasMethod(value, 'arrayBuffer') && 'body' in (value as object)) return `${expected} (pass its .body to aiter)`;
  return isObject(value) && className(value) === 'Object'
    ? `${expected} (use Object.entries or Object.values)`
    : expected;
}

export function isPlainArray(value: unknown, isAsync: boolean): value is unknown[] {
  return (
    Array.isArray(value) &&
    value[Symbol.iterator] === arrayValues &&
    arrayIterator.next === arrayIteratorNext &&
    !(isAsync && ASYNC_ITERATOR in value)
  );
}

function iteratorMaker(value: unknown, isAsync: boolean): (() => unknown) | undefined {
  const openable = value as Openable | undefined;
  const method = (isAsync ? openable?.[ASYNC_ITERATOR] : undefined) ?? openable?.[Symbol.iterator];
  return typeof method === 'function' ? () => (method as Callback).call(value) : undefined;
}
