/** The speed that hiterator aims for on a workload, over that of one rival, on a major version of Node. */
export function goalOf(workload, major) {
  const [rival, speed] =
    {
      typed: ['iterare', 4],
      small: ['iterare', 1],
      forOf: ['iterare', 1.25],
      flatMap: ['lazy.js', 2],
      zip: ['lazy.js', 1.5],
      chain: ['lazy.js', 1.5],
      sort: ['Array methods', 0.87],
      async: ['RxJS', 1.3],
      forAwait: ['iter-ops', 1],
      asyncCallbacks: ['hand-written loop', 0.75],
      pages: ['RxJS', 1.25],
      merge: ['RxJS', 1],
      timeout: ['RxJS', 2],
      // At most 30% more time.
      progress: ['hiterator (no progress)', 1 / 1.3],
      concurrentStream: ['p-map', 1.1],
      concurrentReduce: ['p-map', 1.25],
      concurrentFlatMap: ['RxJS', 1],
      retry: ['p-map', 1],
      lines: ['readline', major <= 20 ? 1.5 : 1],
    }[workload] ?? [];
  return { rival, speed };
}
