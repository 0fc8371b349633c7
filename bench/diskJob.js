// Sorts one file into another, and prints its peaks of memory and of disk. bench/disk.js runs it.
import { createReadStream, createWriteStream, fstatSync, readdirSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { aiter, iter } from 'hiterator';
import { sortOnDisk } from 'hiterator/disk';

const [job, input, output, directory, mebibytes] = process.argv.slice(2);
const options = { memory: mebibytes * 2 ** 20, directory };

const asText = (lines) => lines.pipe(sortOnDisk(options));
const JOBS = {
  lines: asText,
  longLines: asText,
  rows: (lines) =>
    lines
      .map((line) => JSON.parse(line))
      .pipe(sortOnDisk({ ...options, key: (row) => row.time }))
      .map((row) => JSON.stringify(row)),
};

/** The sort's files have no name, so they are found by their descriptors. */
function unlinkedBytes() {
  return iter(readdirSync('/dev/fd'))
    .mapSettled((descriptor) => fstatSync(Number(descriptor)))
    .map(({ value: stats }) => (stats?.isFile() && stats.nlink === 0 ? stats.size : 0))
    .sum();
}

let peakDisk = 0;
setInterval(() => (peakDisk = Math.max(peakDisk, unlinkedBytes())), 100).unref();

const text = JOBS[job](aiter(createReadStream(input)).lines())
  .chunks(1000)
  .map((lines) => `${lines.join('\n')}\n`);
await pipeline(text, createWriteStream(output));

console.log(JSON.stringify({ peakMemory: process.resourceUsage().maxRSS * 1024, peakDisk }));
