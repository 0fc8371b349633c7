// Turns measurements into lines for the terminal.
import { OURS } from './contestants/index.js';
import { goalOf } from './goals.js';
import { workloads } from './workloads.js';

export const figure = (n) => n.toFixed(n < 100 ? 1 : 0);
export const ratio = (n) => `${n.toFixed(n < 10 ? 2 : 0)}×`;
export const megabytes = (sizes) => sizes.map((bytes) => (bytes / 1e6).toFixed(1)).join(' → ');

/** Those who did not fail, fastest first. */
export const ranked = (players) => players.filter(({ failure }) => !failure).sort((a, b) => a.best - b.best);

export function raceLines(workload, players) {
  const ours = players.find(({ name }) => name === OURS);
  const { rival, speed } = goalOf(workload);
  function verdict({ name, best }) {
    if (name === OURS || ours.failure) return '';
    const goal = name === rival ? `  goal ${ratio(speed)}: ${best / ours.best >= speed ? 'met' : 'MISSED'}` : '';
    return ratio(best / ours.best).padStart(8) + goal;
  }
  const line = (name, text) => `  ${name.padEnd(28)}${text}`;
  return [
    `${workload}: ${workloads[workload].title}`,
    ...ranked(players).map((player) => line(player.name, figure(player.best).padStart(9) + verdict(player))),
    ...players.filter(({ failure }) => failure).map(({ name, failure }) => line(name, `FAILED: ${failure}`)),
  ].join('\n');
}

export function comparisonLine(workload, comparison) {
  const label = workload.padEnd(19);
  if (!comparison) return `${label}skipped: a build cannot run it`;
  const { failed, ours, theirs, isSteady } = comparison;
  if (failed) return `${label}FAILED on ${failed.name}: ${failed.failure}`;
  const list = (times) =>
    times
      .slice(0, 3)
      .map((time) => (time < 1000 ? time.toPrecision(4) : time.toFixed(0)).padStart(9))
      .join('');
  return `${label}${ratio(theirs[0] / ours[0])}   this${list(ours)}   other${list(theirs)}${isSteady ? '' : '   noisy'}`;
}

export function growthLine(name, { failure, nanoseconds, bytes }) {
  const label = name.padEnd(15);
  if (failure) return `${label}FAILED: ${failure}`;
  const [small, large] = nanoseconds;
  const time = `${nanoseconds.map(figure).join(' → ')} ns per item (${ratio(large / small)})`;
  return `${label}${time.padEnd(38)}${megabytes(bytes)} MB`;
}
