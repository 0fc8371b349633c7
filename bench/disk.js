// Races `sortOnDisk` against the `sort` command, from file to file. It needs `sh` and GNU's `sort`.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { aiter, iter } from 'hiterator';

const USAGE = `node bench/disk.js [options] [lines] [longLines] [rows]

  --megabytes N  The size of the input (200). It needs four times as much free space in the temporary directory
  --rounds N     Rounds of turns (3)`;

const MEMORY_MIB = 32;
const HEAP_MB = 128;
const JOB_SCRIPT = fileURLToPath(new URL('diskJob.js', import.meta.url));

let seed = 1;
const random = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
const pick = (choices) => choices[random(choices.length)];

const randomRequest = () => ({
  time: new Date(Date.UTC(2026, 0, 1) + random(30 * 86_400) * 1000 + random(1000)).toISOString(),
  client: `10.${random(256)}.${random(256)}.${random(256)}`,
  path: `/api/${pick(['users', 'orders', 'products', 'search'])}/${random(1e6)}`,
  status: pick([200, 200, 200, 304, 404, 500]),
  ms: random(2000),
});

const AGENT = 'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';
const logLine = ({ time, client, path, status, ms }) =>
  `${time} INFO ${client} "GET ${path} HTTP/1.1" ${status} ${ms}ms`;

/** How to make a line of input, and the arguments with which `sort` gives the same order. */
const JOBS = {
  lines: { toLine: logLine, sortArguments: [] },
  longLines: { toLine: (request) => `${logLine(request)} "https://example.com/" "${AGENT}"`, sortArguments: [] },
  rows: { toLine: JSON.stringify, sortArguments: ['--stable', '-t,', '-k1,1'] },
};

function quit(problem) {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function parseCommandLine() {
  const options = { megabytes: { type: 'string', default: '200' }, rounds: { type: 'string', default: '3' } };
  try {
    const { values, positionals } = parseArgs({ allowPositionals: true, options });
    for (const name of positionals) if (!Object.hasOwn(JOBS, name)) quit(`No job is named ${name}.`);
    for (const name in values)
      if (!/^[1-9]\d*$/.test(values[name])) quit(`--${name} takes a whole number of 1 or more.`);
    const jobs = positionals.length > 0 ? positionals : Object.keys(JOBS);
    return { jobs, megabytes: Number(values.megabytes), rounds: Number(values.rounds) };
  } catch (error) {
    quit(error.message);
  }
}

function writeInput(path, megabytes, toLine) {
  let size = 0;
  const text = iter
    .range(Infinity)
    .map(() => `${toLine(randomRequest())}\n`)
    .takeWhile((line) => (size += line.length) <= megabytes * 1e6)
    .chunks(1000)
    .map((lines) => lines.join(''));
  return pipeline(text, createWriteStream(path));
}

/** Gives what a command printed, and its processor time: user and system, of all its threads. */
function timed(...command) {
  const options = { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } };
  const lines = execFileSync('sh', ['-c', '"$@" && times', 'sh', ...command], options)
    .trim()
    .split('\n');
  const seconds = iter(lines.at(-1).matchAll(/(\d+)m([\d.]+)s/g)).map(([, m, s]) => 60 * m + Number(s));
  return { printed: lines[0], seconds: seconds.sum() };
}

async function digestOf(path) {
  const hash = await aiter(createReadStream(path)).reduce((all, chunk) => all.update(chunk), createHash('sha256'));
  return hash.digest('hex');
}

async function playRound(job, input, folder) {
  const output = join(folder, 'output');
  const sortArguments = ['-S', `${MEMORY_MIB}M`, '--parallel=1', '-T', folder, ...JOBS[job].sortArguments];
  const theirs = timed('sort', ...sortArguments, '-o', output, input).seconds;
  const expected = await digestOf(output);
  rmSync(output);

  const node = [process.execPath, `--max-old-space-size=${HEAP_MB}`];
  const { seconds: ours, printed } = timed(...node, JOB_SCRIPT, job, input, output, folder, MEMORY_MIB);
  if ((await digestOf(output)) !== expected) throw new Error(`${job}: the two outputs differ.`);
  rmSync(output);
  return { ours, theirs, ratio: ours / theirs, ...JSON.parse(printed) };
}

function report(job, results) {
  const sorted = (field) => results.map((result) => result[field]).sort((a, b) => a - b);
  const median = (field) => sorted(field)[results.length >> 1].toFixed(2);
  const peak = (field) => `${Math.round(sorted(field).at(-1) / 1e6)} MB`;
  const ratios = sorted('ratio').map((ratio) => ratio.toFixed(2));
  console.log(`${job}: ${median('ours')} s, and sort ${median('theirs')} s, for the same bytes`);
  console.log(`  ${median('ratio')}× its time (${ratios[0]} to ${ratios.at(-1)})`);
  console.log(`  peaks: ${peak('peakMemory')} resident, ${peak('peakDisk')} of temporary files`);
}

const { jobs, megabytes, rounds } = parseCommandLine();
console.log(`Node ${process.versions.node}, ${megabytes} MB, memory ${MEMORY_MIB} MiB, heap ${HEAP_MB} MB.`);
console.log(`Processor time, the median of ${rounds} rounds.\n`);

const folder = mkdtempSync(join(tmpdir(), 'hiterator-bench-'));
try {
  for (const job of jobs) {
    const input = join(folder, 'input');
    await writeInput(input, megabytes, JOBS[job].toLine);
    const results = await aiter(iter.range(rounds))
      .map(() => playRound(job, input, folder))
      .toArray();
    report(job, results);
  }
} finally {
  rmSync(folder, { recursive: true });
}
