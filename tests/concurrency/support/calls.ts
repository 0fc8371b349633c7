// Callbacks that record their calls, and the methods that take options.
import * as catalogue from '../../support/catalogue';
import { sleep } from './sources';

export interface Call {
  value: any;
  index: number;
  signal: AbortSignal;
  start: number;
  end?: number;
}

/** Wraps `body` as a callback that lists its calls in `calls`. `attempt` counts the calls for one item, from 1. */
export function recorded(body: (value: any, signal: AbortSignal, attempt: number) => unknown) {
  const calls: Call[] = [];
  async function fn(value: any, index: number, signal: AbortSignal): Promise<any> {
    const call: Call = { value, index, signal, start: performance.now() };
    calls.push(call);
    try {
      return await body(value, signal, calls.filter((other) => other.index === index).length);
    } finally {
      call.end = performance.now();
    }
  }
  return { fn, calls, starts: () => calls.map(({ start, value }) => [start, value]) };
}

/** Takes `ms`, unless the signal aborts first. Then it takes `cleanUpMs` more, and rejects. */
export function work(ms: number, signal: AbortSignal, cleanUpMs = 0): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = async () => {
      clearTimeout(timer);
      if (cleanUpMs > 0) await sleep(cleanUpMs);
      reject(signal.reason);
    };
    const timer = setTimeout(() => (signal.removeEventListener('abort', stop), resolve()), ms);
    signal.addEventListener('abort', stop, { once: true });
  });
}

export const ADAPTERS = catalogue.methodsOf(catalogue.ADAPTERS, ({ pooled }) => pooled);
export const METHODS = catalogue.methodsOf(catalogue.CATALOGUE, ({ pooled }) => pooled);

/** Runs any of those methods over all its items. `fn` does the work, and its result is ignored. */
export function runAll(method: string, chain: any, fn: (...args: any[]) => unknown, options: unknown): Promise<any> {
  const { goOn } = catalogue.OPERATORS[method].pooled!;
  const result = chain[method](async (value, index, signal) => (await fn(value, index, signal), goOn), options);
  return ADAPTERS.includes(method) ? result.toArray() : result;
}
