import { DONE, type Call } from '../core/base/protocol';
import { hasMethod, isObject, isPresent, noop, type Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { reject } from '../core/kit/checks';
import type { Waiter } from '../core/waiting/task';

export interface AnyIterator {
  next: Callback;
  return?: Callback;
  throw?: Callback;
}

export const USE_AITER = 'a sync source (use aiter for an async one)';

/** Reads a user's iterator through the iterator protocol. */
export class IteratorSource implements Source {
  iterator: AnyIterator | undefined = undefined;
  next: Callback = noop;
  /** The iterator finished or threw, so it must not be closed. */
  isSpent = false;
  /**
   * The object has `next` but is not iterable, so it may be no iterator: a database cursor's `next` may return rows.
   */
  isBare = false;
  staysOpen = false;
  acceptsThrow = false;
  wraps: Stage | undefined = undefined;

  /** The iterator is made by the first read, unless `open` is called before. */
  constructor(
    readonly methodName: string,
    readonly makeIterator: () => unknown,
  ) {}

  open(): this {
    const iterator = this.makeIterator() as AnyIterator;
    const next = iterator?.next;
    if (typeof next !== 'function') reject(undefined, TypeError, this.methodName, 'an iterator with next()', iterator);
    this.iterator = iterator;
    this.next = next;
    this.staysOpen = !isPresent(iterator.return);
    this.acceptsThrow = isPresent(iterator.throw);
    return this;
  }

  read(_waiter: Waiter, call?: Call): unknown {
    try {
      return this.unwrap(this.request(call), call);
    } catch (error) {
      this.isSpent = true;
      throw error;
    }
  }

  release(stop: Stop): unknown {
    const call = stop.callFor(this);
    const result = this.requestReturn(stop);
    if (call) call.returned = result;
    return undefined;
  }

  /** Takes the item out of an iterator result. */
  unwrap(result: unknown, call?: Call): unknown {
    if (!isObject(result)) reject(undefined, TypeError, this.methodName, 'next() to return an object', result);
    const { done } = result;
    return done === false ? result.value : this.unwrapRest(result, done, call);
  }

  /** Like `unwrap`, for any result but the usual `{ done: false }`. */
  unwrapRest(result: Record<string, unknown>, done: unknown, call?: Call): unknown {
    if (done === undefined && hasMethod(result, 'then'))
      reject(undefined, TypeError, this.methodName, USE_AITER, result);
    if (this.isBare && !('done' in result || 'value' in result) && Object.keys(result).length > 0)
      reject(undefined, TypeError, this.methodName, 'next() to return { done, value }', result);
    if (!done) return result.value;
    this.isSpent = true;
    if (call) call.returned = result.value;
    return DONE;
  }

  protected request(call: Call | undefined): unknown {
    if (this.iterator === undefined) this.open();
    if (call === undefined) return this.next.call(this.iterator);
    return call.throws ? this.iterator!.throw!(call.sent) : this.next.call(this.iterator, call.sent);
  }

  protected requestReturn(stop: Stop): unknown {
    return this.isSpent || this.staysOpen ? undefined : this.iterator?.return?.(this.returnArgument(stop));
  }

  /** The argument of the iterator's `return`. */
  protected returnArgument(stop: Stop): unknown {
    return stop.callFor(this)?.sent;
  }
}
