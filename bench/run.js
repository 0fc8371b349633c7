// Runs the benchmark: each contestant on each workload in a process of its own, one at a time.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ensureTool } from '../scripts/engines.js';
import { contestants } from './contestants/index.js';
import { comparisonTable, scalingTable, writeDocs } from './report.js';
import { scalingJobs, SIZES } from './scalingJobs.js';
import { workloads } from './workloads.js';

const { values: options } = parseArgs({
  options: {
    engines: { type: 'string', default: 'this' },
    only: { type: 'string' },
    rounds: { type: 'string', default: '1' },
    write: { type: 'boolean', default: false },
  },
});

const parts = [...Object.keys(workloads), 'scaling'];
const chosen = options.only?.split(',') ?? parts;
const rounds = Number(options.rounds);

function quit(problem) {
  console.error(problem);
  process.exit(1);
}

if (!chosen.every((name) => parts.includes(name))) quit(`--only takes some of: ${parts.join(',')}`);
if (!(Number.isInteger(rounds) && rounds > 0)) quit('--rounds takes a whole number of 1 or more');
if (options.write && options.only) quit('--write needs the whole benchmark, so it cannot go with --only');

function runScript(node, flags, script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(node, [...flags, path, ...args], { encoding: 'utf8' }));
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Gives each entrant's nanoseconds per item, after checking that all computed the same result. */
function race(node, entrants, workload, mode) {
  const times = new Map(entrants.map((name) => [name, []]));
  let expected;
  for (let round = 0; round < rounds; round++) {
    for (const name of entrants) {
      const { nanoseconds, digest } = runScript(
        node,
        contestants[name].flags ?? [],
        'measure.js',
        name,
        workload,
        mode,
      );
      expected ??= digest;
      if (digest !== expected) quit(`${name} and ${entrants[0]} disagree on the result of ${workload}`);
      times.get(name).push(nanoseconds);
    }
  }
  return Object.fromEntries([...times].map(([name, samples]) => [name, median(samples)]));
}

function measureEngine(node) {
  const version = execFileSync(node, ['--version'], { encoding: 'utf8' }).trim();
  const abilities = Object.entries(contestants).map(([name, { syncOnly }]) => {
    const has = runScript(node, [], 'measure.js', name);
    return { name, can: (workload) => has.includes(workload) && !(syncOnly && workloads[workload].isAsync) };
  });

  const results = { version, warm: {}, fresh: {} };
  for (const workload of chosen.filter((name) => name in workloads)) {
    console.error(`Node ${version}: ${workload}`);
    const entrants = abilities.filter(({ can }) => can(workload)).map(({ name }) => name);
    results.warm[workload] = race(node, entrants, workload, 'warm');
    if (workloads[workload].core) results.fresh[workload] = race(node, entrants, workload, 'fresh');
  }
  return results;
}

function measureScaling() {
  console.error('Scaling');
  return Object.entries(scalingJobs).map(([title, { sizes = SIZES }]) => ({
    title,
    runs: sizes.map((size) => ({ size, ...runScript(process.execPath, ['--expose-gc'], 'scale.js', title, size) })),
  }));
}

const engines = options.engines
  .split(',')
  .map((name) => measureEngine(name === 'this' ? process.execPath : ensureTool(name)));
const scaling = chosen.includes('scaling') ? measureScaling() : [];

for (const { version, warm, fresh } of engines) {
  for (const [mode, results] of Object.entries({ warm, fresh })) {
    if (Object.keys(results).length > 0)
      console.log(`\nNode ${version}, ${mode}, ns per item\n\n${comparisonTable(results)}`);
  }
}
if (scaling.length > 0) console.log(`\n${scalingTable(scaling)}`);
if (options.write) writeDocs(engines, scaling);
