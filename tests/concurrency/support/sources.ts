// Sources that count what is done to them.

export const never = (): Promise<never> => new Promise(() => {});

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

export const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** An async iterator whose reads are answered by `answer(index)`. */
export function counted(answer: (index: number) => any, close: () => unknown = () => {}) {
  const source = {
    reads: 0,
    closes: 0,
    next: () => answer(source.reads++),
    async return() {
      source.closes++;
      await close();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => source,
  };
  return source;
}

export const item = (value: unknown) => Promise.resolve({ done: false, value });

export const end = () => Promise.resolve({ done: true, value: undefined });

/** Gives 0, 1, 2 and so on, as fast as it is asked. */
export const endless = (close?: () => unknown) => counted(item, close);

/** Gives `values`, and leaves the next read unanswered. As in a generator, `return()` then waits behind that read. */
export function idleAfter(...values: unknown[]) {
  const source = counted(
    (index) => (index < values.length ? item(values[index]) : never()),
    () => source.reads > values.length && never(),
  );
  return source;
}

export const failingAfter = (values: unknown[], error: unknown) =>
  counted((index) => (index < values.length ? item(values[index]) : Promise.reject(error)));

/** Gives each of `times` at that time on the clock, and ends at `endTime`. */
export async function* at(times: number[], endTime = 0) {
  for (const time of times) {
    if (time > performance.now()) await sleep(time - performance.now());
    yield time;
  }
  if (endTime > performance.now()) await sleep(endTime - performance.now());
}
