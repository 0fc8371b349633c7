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

/** A helper is still running while it closes its source. Node 22 and 24 let the source call it meanwhile. */
function refusesReentry(map: Callback): boolean {
  const helper = map.call({ next: () => ({}), return: () => helper.next() }, identity) as Helper;
  helper.next();
  return throws(() => helper.return());
}

const existingMap = IteratorPrototype.map as Callback;

/** The `map` that was here before the polyfill, if it and the helper objects that it makes are right. */
export const hostMap =
  closesOnBadArguments(existingMap, TypeError) && refusesReentry(existingMap) ? existingMap : undefined;

/** An existing `take` or `drop` that is right once its limit is checked. Node 26's only accept too large a one. */
export function findHostSlicer(key: 'take' | 'drop'): Callback | undefined {
  const method = IteratorPrototype[key] as Callback;
  return hostMap && closesOnBadArguments(method, RangeError) ? method : undefined;
}

/** Whether an existing method is free of the faults that engines and earlier drafts are known for. */
export function passesFeatureTest(method: Callback, key: PropertyKey): boolean {
  switch (key) {
    case 'from':
      return !throws(() => (method({ return: null }) as Helper).return());
    case 'take':
    case 'drop':
      return closesOnBadArguments(method, RangeError, 2 ** 53);
    case 'chunks':
      return closesOnBadArguments(method, TypeError, 0.5);
    case 'windows':
      return closesOnBadArguments(method, TypeError, 1, 'neither');
    case 'includes':
      return closesOnBadArguments(method, RangeError, 0, 2 ** 53);
    case 'flatMap':
      return closesOnBadArguments(method, TypeError) && !throws(() => closeInsideArray(method));
    case 'map':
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

/** Some Safari versions fail to close an inner iterator that has no `return`. */
function closeInsideArray(flatMap: Callback): void {
  const helper = flatMap.call([[0]].values(), identity) as Helper;
  helper.next();
  helper.return();
}
