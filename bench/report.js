// Turns measurements into Markdown, and writes them into the docs.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, platform } from 'node:os';
import { chart } from './chart.js';
import { contestants } from './contestants/index.js';
import { workloads } from './workloads.js';

const OURS = 'hiterator';
const UNGENERATED = 'hiterator, no generation';
const LOOP = 'hand-written loop';

const figure = (n) => (n === undefined ? '' : n.toFixed(n < 10 ? 1 : 0));
const ratio = (n) => (Number.isFinite(n) ? `${n.toFixed(n < 10 ? 2 : 0)}×` : '');

function table(header, rows) {
  return [header, header.map((_, at) => (at ? '--:' : '---')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** The peers' names and times, fastest first. */
function peersOf(times) {
  return Object.entries(times)
    .filter(([name]) => contestants[name].peer)
    .sort(([, a], [, b]) => a - b);
}

/** A row per workload: hiterator against the fastest peer and the loop. */
function summaryTable(results) {
  const rows = Object.entries(results).map(([workload, times]) => {
    const [[peer, peerTime]] = peersOf(times);
    const ours = times[OURS];
    return [
      workloads[workload].title,
      figure(ours),
      figure(times[UNGENERATED]),
      `${peer} ${figure(peerTime)}`,
      ratio(peerTime / ours),
      ratio(ours / times[LOOP]),
    ];
  });
  return table(
    ['Workload', 'hiterator', 'No generation', 'Fastest peer', 'Speed over that peer', "Time over the loop's"],
    rows,
  );
}

/** A row per workload and a column per contestant. */
function fullTable(results) {
  const names = Object.keys(contestants).filter((name) => Object.values(results).some((times) => name in times));
  const rows = Object.entries(results).map(([workload, times]) => [
    workloads[workload].title,
    ...names.map((name) => figure(times[name])),
  ]);
  return table(['Workload', ...names], rows);
}

export function comparisonTable(results) {
  return `${summaryTable(results)}\n\n<details><summary>Every contestant</summary>\n\n${fullTable(results)}\n\n</details>`;
}

export function scalingTable(jobs) {
  const pair = (runs, format) => runs.map(format).join(' → ');
  const rows = jobs.map(({ title, runs }) => [
    title,
    pair(runs, ({ size }) => `1e${Math.log10(size)}`),
    pair(runs, ({ nanoseconds }) => figure(nanoseconds)),
    pair(runs, ({ megabytes }) => megabytes.toFixed(1)),
  ]);
  return table(['Job', 'Items', 'ns per item', 'Peak live heap, MB'], rows);
}

/** A row for each warm workload on which a peer beats hiterator, with generation or without. */
function lossesTable(engines) {
  const columns = engines.flatMap(({ version, warm }) =>
    [OURS, UNGENERATED].map((name) => ({
      title: `Node ${version}${name === OURS ? '' : ', no generation'}`,
      name,
      warm,
    })),
  );
  const winners = (times, name) =>
    peersOf(times)
      .filter(([, time]) => time < times[name])
      .map(([peer, time]) => `${peer} ${ratio(times[name] / time)}`)
      .join(', ');
  const rows = Object.entries(workloads).map(([workload, { title }]) => [
    title,
    ...columns.map(({ name, warm }) => winners(warm[workload], name)),
  ]);
  return table(
    ['Workload', ...columns.map(({ title }) => title)],
    rows.filter(([, ...cells]) => cells.some(Boolean)),
  );
}

function headline([{ version, warm }]) {
  const rows = ['numbers', 'objects', 'generator', 'async', 'concurrent', 'concurrentStream', 'lines'].map(
    (workload) => {
      const [[peer, peerTime]] = peersOf(warm[workload]);
      return [workloads[workload].title, `${ratio(peerTime / warm[workload][OURS])} ${peer}`];
    },
  );
  return table([`Warm process, Node ${version}`, 'Speed over the fastest peer'], rows);
}

/** Replaces what stands between `<!-- bench:name -->` and `<!-- /bench -->`. */
function fill(file, sections) {
  const path = new URL(file, import.meta.url);
  const marked = /(<!-- bench:(\w+) -->)[^]*?(<!-- \/bench -->)/g;
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(marked, (_, open, name, close) => `${open}\n\n${sections[name]}\n\n${close}`),
  );
}

export function writeDocs(engines, scaling) {
  const byEngine = (mode) =>
    engines.map((engine) => `### Node ${engine.version}, ${mode}\n\n${comparisonTable(engine[mode])}`).join('\n\n');
  fill('../docs/performance.md', {
    machine: `Measured with \`npm run bench -- ${process.argv.slice(2).join(' ')}\` on ${cpus().length} cores of ${cpus()[0].model}, ${platform()}.`,
    warm: byEngine('warm'),
    fresh: byEngine('fresh'),
    losses: lossesTable(engines),
    scaling: scalingTable(scaling),
  });
  fill('../README.md', { headline: headline(engines) });
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), chart(engines));
}
