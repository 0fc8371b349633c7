// Writes measurements into the README, the performance page and its chart.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, platform } from 'node:os';
import { fileURLToPath } from 'node:url';
import { chart } from './chart.js';
import { contestants, LOOP, OURS } from './contestants/index.js';
import { goalOf } from './goals.js';
import { growthJobs } from './growthJobs.js';
import { figure, megabytes, ranked, ratio } from './report.js';
import { workloads } from './workloads.js';

const PRETTIER = fileURLToPath(import.meta.resolve('prettier/bin/prettier.cjs'));
/** What most programs do comes first, whether we win or lose. The last rows show where a peer is ahead. */
const HEADLINE = [
  'medium',
  'objects',
  'sortByNumber',
  'sortBy100',
  'groupBy',
  'generator',
  'jsonLines',
  'lines',
  'concurrent',
  'retry',
  'small',
  'maxBy',
  'forAwait',
  'merge',
];

function table(header, rows) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Our speed over the fastest peer, and over `rival` if that is someone else. With neither, over the hand-written loop. */
function lead(players, rival) {
  const finishers = ranked(players);
  const ours = finishers.find(({ name }) => name === OURS);
  if (!ours) return 'failed';
  const fastestPeer = finishers.find(({ name }) => contestants[name].peer);
  const reference = rival ?? (fastestPeer ? undefined : LOOP);
  return finishers
    .filter((player) => player === fastestPeer || player.name === reference)
    .map(({ name, best }) => `${ratio(best / ours.best)} ${name}`)
    .join(', ');
}

function speedTable(engines) {
  return table(
    ['Workload', ...engines.map(({ major }) => `Node ${major}`)],
    Object.entries(workloads).map(([name, { title }]) => [
      title,
      ...engines.map(({ races }) => lead(races[name], goalOf(name).rival)),
    ]),
  );
}

function growthTable(growth, major) {
  const grouped = (size) => size.toLocaleString('en');
  const cells = ({ failure, nanoseconds, bytes }) =>
    failure ? ['failed', ''] : [nanoseconds.map(figure).join(' → '), megabytes(bytes)];
  return table(
    [`Job, on Node ${major}`, 'Size', 'ns per item', 'Heap, MB'],
    Object.entries(growthJobs)
      .filter(([, { title }]) => title)
      .map(([name, { title, sizes }]) => [title, sizes.map(grouped).join(' → '), ...cells(growth[name])]),
  );
}

function headline({ major, races }) {
  return table(
    [`Warm process, Node ${major}`, 'Speed over the fastest peer'],
    HEADLINE.map((name) => [workloads[name].title, lead(races[name])]),
  );
}

/** Replaces what stands between `<!-- bench:name -->` and `<!-- /bench -->`, and has Prettier align the tables. */
function fill(file, sections) {
  const path = fileURLToPath(new URL(file, import.meta.url));
  const marked = /(<!-- bench:(\w+) -->)[^]*?(<!-- \/bench -->)/g;
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(marked, (_, open, name, close) => `${open}\n\n${sections[name]}\n\n${close}`),
  );
  execFileSync(process.execPath, [PRETTIER, '--write', path]);
}

export function writeDocs(engines, growth) {
  fill('../docs/performance.md', {
    machine: `Measured with \`npm run bench -- ${process.argv.slice(2).join(' ')}\` on ${cpus().length} cores of ${cpus()[0].model}, ${platform()}.`,
    speed: speedTable(engines),
    growth: growthTable(growth, engines[0].major),
  });
  fill('../README.md', { headline: headline(engines[0]) });
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), chart(engines));
}
