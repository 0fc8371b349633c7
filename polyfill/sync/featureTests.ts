import { IteratorPrototype } from '../shared/intrinsics';
import { closesOnBadArguments } from '../shared/probe';
import type { Callback } from '../shared/protocol';

type Helper = Required<Iterator<unknown>>;

const identity = (value: unknown): unknown => value;

function throws(action: () => unknown): boolean {
  try {
    action();
    return false;
  } catch {
    return true;
  }
}

/** A helper is still running while it closes its source. V8 has let the source call it meanwhile. */
function refusesReentry(method: Callback, argument: unknown, closingCall: 'next' | 'return'): boolean {
  const helper = method.call({ next: () => ({}), return: () => helper.next() }, argument) as Helper;
  helper.next();
  return throws(() => helper[closingCall]());
}

/** Safari has failed to close an inner iterator that has no `return`. */
function closesInsideArray(flatMap: Callback): boolean {
  const helper = flatMap.call([[0]].values(), identity) as Helper;
  helper.next();
  return !throws(() => helper.return());
}

/** A source that failed must not be closed. V8's `concat` has closed it. */
function leavesFailedSourceOpen(concat: Callback): boolean {
  let isClosed = false;
  const broken = { [Symbol.iterator]: () => ({ return: () => (isClosed = true) }) };
  return throws(() => (concat(broken) as Helper).next()) && !isClosed;
}

/** Whether an existing method is free of the faults that engines and earlier drafts are known for. */
export function passesFeatureTest(method: Callback, key: PropertyKey): boolean {
  switch (key) {
    case 'from':
      return !throws(() => (method({ return: null }) as Helper).return());
    case 'concat':
      return leavesFailedSourceOpen(method);
    case 'map':
      return closesOnBadArguments(method, TypeError) && refusesReentry(method, identity, 'return');
    case 'flatMap':
      return closesOnBadArguments(method, TypeError) && closesInsideArray(method);
    case 'take':
      return closesOnBadArguments(method, RangeError, 2 ** 53) && refusesReentry(method, 1, 'next');
    case 'drop':
      return closesOnBadArguments(method, RangeError, 2 ** 53);
    case 'chunks':
      return closesOnBadArguments(method, TypeError, 0.5);
    case 'windows':
      return closesOnBadArguments(method, TypeError, 1, 'neither');
    case 'includes':
      return closesOnBadArguments(method, RangeError, 0, 2 ** 53);
    case 'filter':
    case 'reduce':
    case 'forEach':
    case 'some':
    case 'every':
    case 'find':
    case 'join':
      return closesOnBadArguments(method, TypeError, Symbol());
    default:
      return true;
  }
}

// Named as our methods are, these would make an ES5 compiler rename the methods.
const { map: oldMap, drop: oldDrop } = IteratorPrototype as Record<string, Callback>;

/** The `map` that was here before the polyfill, if it and the helper objects that it makes are right. */
export const hostMap = passesFeatureTest(oldMap, 'map') ? oldMap : undefined;

/** The `drop` that was here, if it is right for a valid limit. Node 26's only fault is to accept too large a one. */
export const hostDrop = hostMap && closesOnBadArguments(oldDrop, RangeError) ? oldDrop : undefined;
