// One contestant on one job, in a process of its own, so that it shares no heap, global or type feedback with another.
// It waits for its turn: each message names one of `commands`, and gets one reply.
import { createHash } from 'node:crypto';
import { Bench } from 'tinybench';
import { loadBuild } from './contestants/hiterator.js';
import { contestants } from './contestants/index.js';
import { growthJobs } from './growthJobs.js';
import { warmUp } from './warmUp.js';
import { workloads } from './workloads.js';

const HEAP_SAMPLES = 10;
const REHEARSALS = 40;
const REHEARSAL_CPU_MS = 300;

/** `{ run, items, isAsync, summarise?, timesItself? }`, set by the first command. */
let job;
/** The digest of the job's first result. */
let firstDigest;

function liveBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function digestOf(result) {
  const summary = job.summarise ? job.summarise(result) : result;
  return createHash('sha1')
    .update(String(JSON.stringify(summary)))
    .digest('hex');
}

/** A contestant that is slow while cold would sit out rounds, and so stay cold. */
async function rehearse() {
  const start = process.cpuUsage();
  const result = await job.run();
  const firstRunCpu = process.cpuUsage(start).user;
  firstDigest = digestOf(result);
  const restart = process.cpuUsage();
  const hasTime = () => firstRunCpu + process.cpuUsage(restart).user < REHEARSAL_CPU_MS * 1000;
  for (let runs = 1; runs < REHEARSALS && hasTime() && !job.timesItself; runs++) await job.run();
}

const commands = {
  /** Gives the names of the contestant's workloads, and gets ready if `workload` is among them. */
  async enterWorkload({ contestant, build, workload, isFresh }) {
    const library = await contestants[contestant].load(build);
    const run = library[workload];
    if (run) {
      const { items, input, isAsync = false, summarise, timesItself } = workloads[workload];
      const data = input(items);
      if (!isFresh) await warmUp(library, isAsync);
      job = { run: () => run(data), items, isAsync, summarise, timesItself };
      await rehearse();
    }
    return Object.keys(library);
  },

  /** Runs the job once, checks its answer, and gives the most that the live heap grew, in bytes. Needs --expose-gc. */
  async enterGrowthJob({ name, size }) {
    const hiterator = loadBuild();
    const { run, expected, length, readers } = growthJobs[name];
    const source = () => hiterator.iter.range(length(size)).map((id) => ({ id }));
    job = { run: () => run(source(), hiterator, size), items: length(size) * readers(size), isAsync: true };

    const baseline = liveBytes();
    let peak = baseline;
    // The heap is sampled while the chain is alive, the last time at its last item.
    const sampled = source().tap(({ id }) => {
      if ((id + 1) % (length(size) / HEAP_SAMPLES) === 0) peak = Math.max(peak, liveBytes());
    });
    const answer = await run(sampled, hiterator, size);
    if (answer !== expected(size)) throw new Error(`gave ${answer}, not ${expected(size)}`);
    return peak - baseline;
  },

  firstDigest: async () => firstDigest,

  digest: async () => digestOf(await job.run()),

  /** Gives the time of one turn's median run, in all and per item. */
  async takeTurn(milliseconds) {
    const bench = new Bench({ time: milliseconds, iterations: 1, warmup: false, throws: true });
    const run = job.timesItself ? () => ({ overriddenDuration: job.run() }) : job.run;
    const [task] = await bench.add('job', run, { async: job.isAsync }).run();
    const runMs = task.result.latency.p50;
    return { runMs, nanoseconds: (runMs * 1e6) / job.items };
  },
};

process.on('message', ({ command, details }) =>
  commands[command](details).then(
    (value) => process.send({ value }),
    (error) => process.send({ failure: String(error).split('\n')[0] }),
  ),
);
process.on('disconnect', () => process.exit());
