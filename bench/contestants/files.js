// The workloads that read a file, as each contestant writes them. Those that write a file do so in batches of lines,
// since a write for each line would cost more than all the rest.
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { finished, pipeline } from 'node:stream/promises';
import { OUTPUT } from '../files.js';
import { fn } from '../workloads.js';

const { isError, isPaid, parse, toReportLine } = fn;

const BATCH = 1000;

const joinLines = (lines) => lines.join('');
const readText = (path) => createReadStream(path, 'utf8');
const readLines = (path) => createInterface({ input: createReadStream(path), crlfDelay: Infinity });

/** Returns a function from each chunk to the lines that it completes. The files end in a line feed. */
function lineSplitter() {
  let rest = '';
  return (chunk) => {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop();
    return lines;
  };
}

async function writeAll(...steps) {
  await pipeline(...steps, createWriteStream(OUTPUT));
  return OUTPUT;
}

/** The rest of the job, for code that pushes lines. `add` returns false if the file asks for a pause. */
class Report {
  output = createWriteStream(OUTPUT);
  #lines = [];

  add(line) {
    const event = parse(line);
    if (!isPaid(event) || this.#lines.push(toReportLine(event)) < BATCH) return true;
    return this.output.write(joinLines(this.#lines.splice(0)));
  }

  async end() {
    await finished(this.output.end(joinLines(this.#lines)));
    return OUTPUT;
  }
}

export const hiteratorOnFiles = (aiter) => ({
  lines: (path) => aiter(createReadStream(path)).lines().filter(isError).count(),
  jsonLines: (path) =>
    writeAll(
      aiter(createReadStream(path)).lines().map(parse).filter(isPaid).map(toReportLine).chunks(BATCH).map(joinLines),
    ),
});

export const loopOnFiles = {
  async jsonLines(path) {
    const report = new Report();
    const split = lineSplitter();
    for await (const chunk of readText(path)) {
      for (const line of split(chunk)) if (!report.add(line)) await once(report.output, 'drain');
    }
    return report.end();
  },
};

export const readlineByLoop = {
  async lines(path) {
    let count = 0;
    for await (const line of readLines(path)) if (isError(line)) count++;
    return count;
  },
  async jsonLines(path) {
    const report = new Report();
    for await (const line of readLines(path)) if (!report.add(line)) await once(report.output, 'drain');
    return report.end();
  },
};

/** The way that readline's manual recommends for speed. */
export const readlineByEvent = {
  async lines(path) {
    let count = 0;
    await once(
      readLines(path).on('line', (line) => isError(line) && count++),
      'close',
    );
    return count;
  },
  async jsonLines(path) {
    const report = new Report();
    const lines = readLines(path).on('line', (line) => report.add(line) || lines.pause());
    const resume = () => lines.resume();
    report.output.on('drain', resume);
    await once(lines, 'close');
    report.output.off('drain', resume);
    return report.end();
  },
};

export const streamHelpersOnFiles = {
  jsonLines: (path) =>
    writeAll(readText(path).flatMap(lineSplitter()).map(parse).filter(isPaid).map(toReportLine), inBatches),
};

async function* inBatches(lines) {
  const batch = [];
  for await (const line of lines) if (batch.push(line) === BATCH) yield joinLines(batch.splice(0));
  yield joinLines(batch);
}

/** An observable cannot be paused, so this one does not wait for the file that it writes. */
export const rxjsOnFiles = ({ from, concatMap, map, filter, bufferCount }) => ({
  async jsonLines(path) {
    const output = createWriteStream(OUTPUT);
    await from(readText(path))
      .pipe(concatMap(lineSplitter()), map(parse), filter(isPaid), map(toReportLine), bufferCount(BATCH))
      .forEach((lines) => output.write(joinLines(lines)));
    await finished(output.end());
    return OUTPUT;
  },
});
