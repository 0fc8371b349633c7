// Every concurrent and timed operator, set up to pass its input's items on unchanged.
// Child processes load this list too, so it uses nothing but the chain that it is given.

export const operators: Record<string, (chain: any) => any> = {
  map: (chain) => chain.map(async (x) => x, { concurrency: 2 }),
  'unordered map': (chain) => chain.map(async (x) => x, { concurrency: 2, ordered: false }),
  mapSettled: (chain) => chain.mapSettled(async (x) => x, { concurrency: 2 }).map((result) => result.value),
  filter: (chain) => chain.filter(async () => true, { concurrency: 2 }),
  'map with every option': (chain) =>
    chain.map(async (x) => x, {
      concurrency: 2,
      signal: new AbortController().signal,
      timeout: 3_600_000,
      retry: 2,
      limiter: { wait() {} },
      serialBy: () => 0,
    }),
  flatMap: (chain) => chain.flatMap(async (x) => [x], { concurrency: 2 }),
  'unordered flatMap': (chain) => chain.flatMap((x) => [x], { concurrency: 2, ordered: false }),
  prefetch: (chain) => chain.prefetch(3),
  latest: (chain) => chain.latest(),
  merge: (chain) => chain.merge([]),
  batch: (chain) => chain.batch(3, 10).flat(),
  rateLimit: (chain) => chain.rateLimit(1, 10),
  delay: (chain) => chain.delay(10),
  debounce: (chain) => chain.debounce(10),
  timeout: (chain) => chain.timeout(3_600_000),
  abortOn: (chain) => chain.abortOn(new AbortController().signal),
};

export const everyOperator = Object.entries(operators);

export const everyOperatorBut = (...names: string[]) => everyOperator.filter(([name]) => !names.includes(name));
