// Helpers built on async stack traces, which list the async functions that are awaiting the running code. They find
// nothing on an engine without such traces.
import { isObject } from './values';

/** For each error whose stack was extended, the number of the call that the frames came from. */
const traced = new WeakMap<object, number>();

/**
 * Adds the awaiting async functions to an error's stack, as a plain loop would show them. A reused error does not keep
 * growing: only an earlier call adds more frames, because that is a call that the last one was nested in.
 */
export function addAwaiters(error: unknown, callNumber: number): void {
  if (!isObject(error) || Object.isFrozen(error) || callNumber >= (traced.get(error) ?? Infinity)) return;
  traced.set(error, callNumber);
  try {
    const { stack } = error;
    // In Firefox the stack is inherited, and writing it would add a property.
    if (typeof stack !== 'string' || !Object.getOwnPropertyDescriptor(error, 'stack')) return;
    // The first two frames are this function's and its caller's.
    const frames = (new Error().stack!.match(/\n +at .*/g) ?? []).slice(2);
    error.stack = stack + frames.filter((frame) => !frame.includes('node:') && !stack.includes(frame)).join('');
  } catch {
    // An error whose stack cannot be written stays as it is.
  }
}

export interface Work {
  promise: Promise<unknown> | undefined;
}

let searchesMade = 0;

/** Whether one of these promises is awaiting the running code. The promises must have no other handlers. */
export function waitsForCaller(works: Work[]): boolean {
  const name = `search${searchesMade++}$`;
  const { [name]: marker } = { [name]: async (promise: unknown) => void (await promise) };
  // A trace ends at a promise that has two handlers, so the next search must start from the marker's promise.
  for (const work of works) work.promise = marker(work.promise);

  // A source map would replace the marker's name, so the frames are taken raw.
  const restorers = [
    overrideOnError('stackTraceLimit', Infinity),
    overrideOnError('prepareStackTrace', (_: Error, frames: unknown[]) => frames.join()),
  ];
  const { stack = '' } = new Error();
  for (const restore of restorers) restore();
  return stack.includes(name);
}

/** Returns a function that restores the property exactly. If `Error` is frozen, it is left as it is. */
function overrideOnError(name: string, value: unknown): () => void {
  const [wasThere, before] = [name in Error, Reflect.get(Error, name)];
  Reflect.set(Error, name, value);
  return () => (wasThere ? Reflect.set(Error, name, before) : Reflect.deleteProperty(Error, name));
}
