import { LOOP, P_MAP_WITH_RETRY } from './contestants/index.js';

/** The speed that hiterator aims for on a workload, over that of one rival. */
export function goalOf(workload) {
  const [rival, speed] =
    {
      typed: ['iterare', 4],
      small: ['iterare', 1],
      medium: ['lazy.js', 1],
      tiny: ['lazy.js', 0.33],
      forOf: ['iterare', 1.25],
      flatMap: ['lazy.js', 2],
      zip: ['lazy.js', 1.5],
      chain: ['lazy.js', 1.5],
      countByTuple: ['hiterator (JSON keys)', 1],
      sort: ['Array methods', 0.87],
      sortByNumber: ['Array methods', 2.5],
      sortByString: ['Array methods', 2.5],
      sortByDate: ['Array methods', 2.5],
      async: ['RxJS', 1.3],
      forAwait: ['iter-ops', 1],
      asyncCallbacks: [LOOP, 0.75],
      pages: ['RxJS', 1.25],
      merge: ['RxJS', 1],
      timeout: ['RxJS', 2],
      // At most 30% more time.
      progress: ['hiterator (no progress)', 1 / 1.3],
      concurrentStream: ['p-map', 1.1],
      concurrentReduce: ['p-map', 1.25],
      concurrentFlatMap: ['RxJS', 1],
      retry: [P_MAP_WITH_RETRY, 1],
      lines: ['readline (line event)', 1],
      jsonLines: [LOOP, 1 / 1.2],
      load: ['hiterator (require)', 1 / 1.8],
    }[workload] ?? [];
  return { rival, speed };
}
