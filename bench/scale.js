// Measures one scaling job at one size, in this process, and prints the outcome as JSON. Needs --expose-gc.
import * as hiterator from 'hiterator';
import { Bench } from 'tinybench';
import { scalingJobs } from './scalingJobs.js';

const SAMPLES = 10;

const { run } = scalingJobs[process.argv[2]];
const size = Number(process.argv[3]);

function liveBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function runJob(onItem) {
  const items = hiterator.iter.range(size).map((id) => ({ id }));
  return run(onItem ? items.tap(onItem) : items, hiterator, size);
}

// The heap is sampled while the chain is alive, the last time at its last item.
const baseline = liveBytes();
let peak = baseline;
await runJob(({ id }) => {
  if ((id + 1) % (size / SAMPLES) === 0) peak = Math.max(peak, liveBytes());
});

const [task] = await new Bench({ time: 300, iterations: 1, warmup: false, throws: true })
  .add('job', () => runJob(), { async: true })
  .run();
console.log(
  JSON.stringify({ nanoseconds: (task.result.latency.p50 * 1e6) / size, megabytes: (peak - baseline) / 1e6 }),
);
