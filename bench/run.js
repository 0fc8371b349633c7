// The benchmark's command line.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureTool } from '../scripts/engines.js';
import { compare, THIS_BUILD } from './compare.js';
import { contestants, LOOP, OURS, UNGENERATED } from './contestants/index.js';
import { writeDocs } from './docs.js';
import { growthJobs } from './growthJobs.js';
import { Engine } from './measure.js';
import { comparisonLine, growthLine, raceLines } from './report.js';
import { workloads } from './workloads.js';

const USAGE = `node bench/run.js [options] [workloads and growth jobs; by default all]

  --peers a,b      Race only these contestants, beside hiterator
  --against DIR    Race only the build in DIR, a dist folder
  --no-generation  With --against: run both builds without generated loops
  --engines a,b    "this" (the default), node20, node22, node24 or node26
  --rounds N       Rounds of turns (30)
  --fresh          Run no other pipelines first
  --write          Put the figures in the README, docs/performance.md and its chart

Workloads: ${Object.keys(workloads).join(' ')}
Growth jobs ("growth" is all of them): ${Object.keys(growthJobs).join(' ')}
Contestants: ${Object.keys(contestants).join(', ')}`;

function quit(problem) {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function parseCommandLine() {
  const text = { type: 'string' };
  const flag = { type: 'boolean' };
  const options = { peers: text, against: text, engines: text, rounds: text };
  try {
    return parseArgs({
      allowPositionals: true,
      options: { ...options, 'no-generation': flag, fresh: flag, write: flag, help: flag },
    });
  } catch (error) {
    quit(error.message);
  }
}

const { values: options, positionals } = parseCommandLine();
if (options.help) {
  console.log(USAGE);
  process.exit();
}

// A workload and a growth job may share a name, which then chooses both.
const isChosen = (name) => positionals.length === 0 || positionals.includes(name);
const chosenWorkloads = Object.keys(workloads).filter(isChosen);
const chosenJobs = options.against
  ? []
  : Object.keys(growthJobs).filter((name) => isChosen(name) || isChosen('growth'));
const peers = options.peers?.split(',') ?? Object.keys(contestants);
const settings = { rounds: Number(options.rounds ?? 30), isFresh: options.fresh };

for (const name of positionals) {
  if (Object.hasOwn(workloads, name)) continue;
  if (name !== 'growth' && !Object.hasOwn(growthJobs, name)) quit(`No workload or growth job is named ${name}.`);
  if (options.against) quit('--against takes no growth jobs.');
}
for (const name of peers) if (!Object.hasOwn(contestants, name)) quit(`No contestant is named ${name}.`);
if (!(Number.isInteger(settings.rounds) && settings.rounds > 0)) quit('--rounds takes a whole number of 1 or more.');
if (options.against && !existsSync(resolve(options.against, 'node.cjs'))) quit(`${options.against} has no node.cjs.`);
if (options.against && options.peers) quit('--against takes no peers.');
if (options['no-generation'] && !options.against) quit('--no-generation needs --against.');
if (options.write && (positionals.length > 0 || options.peers || options.against || options.fresh)) {
  quit('--write needs the whole benchmark, warm, with every peer.');
}

async function compareBuilds(engine) {
  const contestant = options['no-generation'] ? UNGENERATED : OURS;
  console.log(`\nNode ${engine.major}: this build's speed over the other's, and ns per item in its best processes\n`);
  for (const workload of chosenWorkloads) {
    const comparison = await compare(engine, workload, contestant, resolve(options.against), settings);
    console.log(comparisonLine(workload, comparison));
    if (comparison?.failed?.name === THIS_BUILD) process.exitCode = 1;
  }
}

async function racePeers(engine) {
  // The loop always runs, so that there is a result to check ours against.
  const entrants = [...new Set([OURS, LOOP, ...peers])].map((contestant) => ({ contestant }));
  const races = {};
  if (chosenWorkloads.length > 0) console.log(`\nNode ${engine.major}: ns per item, and hiterator's speed over each`);
  for (const workload of chosenWorkloads) {
    const players = (races[workload] = await engine.race(workload, entrants, settings));
    console.log(`\n${raceLines(workload, players)}`);
    if (players.some(({ failure }) => failure)) process.exitCode = 1;
  }
  return { major: engine.major, races };
}

async function measureGrowth(engine) {
  const growth = {};
  if (chosenJobs.length > 0) console.log(`\nNode ${engine.major}: growth at ten times the size\n`);
  for (const name of chosenJobs) {
    growth[name] = await engine.grow(name);
    console.log(growthLine(name, growth[name]));
    if (growth[name].failure) process.exitCode = 1;
  }
  return growth;
}

const engines = (options.engines ?? 'this')
  .split(',')
  .map((name) => new Engine(name === 'this' ? process.execPath : ensureTool(name)));

if (options.against) {
  for (const engine of engines) await compareBuilds(engine);
} else {
  const results = [];
  for (const engine of engines) results.push(await racePeers(engine));
  const growth = await measureGrowth(engines[0]);
  if (options.write) writeDocs(results, growth);
}
