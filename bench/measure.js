// Measures one contestant on one workload, in this process, and prints the outcome as JSON.
// With no workload, it lists those that the contestant has.
import { createHash } from 'node:crypto';
import { Bench } from 'tinybench';
import { contestants } from './contestants/index.js';
import { warmUp } from './warmUp.js';
import { workloads } from './workloads.js';

const [contestant, name, mode] = process.argv.slice(2);
const library = await contestants[contestant].load();

async function measure({ items, input, isAsync = false }, run) {
  const data = input(items);
  if (mode === 'warm') await warmUp(library, isAsync);
  const digest = createHash('sha1')
    .update(JSON.stringify(await run(data)))
    .digest('hex');
  const bench = new Bench({ time: 300, iterations: 5, warmupTime: 200, warmupIterations: 2, throws: true });
  const [task] = await bench.add(name, () => run(data), { async: isAsync }).run();
  return { nanoseconds: (task.result.latency.p50 * 1e6) / items, digest };
}

console.log(JSON.stringify(name ? await measure(workloads[name], library[name]) : Object.keys(library)));
