// Compares this build with another. The engine optimises the same code better in one process than in the next, so each
// build gets several, and more of them while this build may be the slower and no second process confirms a best time.
import { ranked } from './report.js';
import { workloads } from './workloads.js';

export const THIS_BUILD = 'this build';
const OTHER_BUILD = 'the other build';

const PROCESSES_PER_HEAT = 3;
const MOST_HEATS = 3;
const TOLERANCE = 1.03;

const isConfirmed = ([best, second]) => second <= best * TOLERANCE;

/**
 * Gives `{ ours, theirs, isSteady }` with each process's time, fastest first, or `{ failed }` with a player,
 * or nothing if either build lacks the workload.
 */
export async function compare(engine, workload, contestant, build, settings) {
  // The other build comes last, so that its result is the one that counts as right.
  const pair = [
    { contestant, name: THIS_BUILD },
    { contestant, name: OTHER_BUILD, build },
  ];
  const [processes, mostHeats] = workloads[workload].isLong ? [2, 1] : [PROCESSES_PER_HEAT, MOST_HEATS];
  const players = [];
  const timesOf = (name) => ranked(players.filter((player) => player.name === name)).map(({ best }) => best);
  for (let heat = 1; ; heat++) {
    players.push(...(await engine.race(workload, Array(processes).fill(pair).flat(), settings)));
    const failed = players.find(({ failure }) => failure);
    if (failed) return { failed };
    if (!pair.every(({ name }) => timesOf(name).length > 0)) return undefined;
    const ours = timesOf(THIS_BUILD);
    const theirs = timesOf(OTHER_BUILD);
    const isSteady = isConfirmed(ours) && isConfirmed(theirs);
    const isNoSlower = ours[0] <= theirs[0] * TOLERANCE;
    if (isSteady || isNoSlower || heat === mostHeats) return { ours, theirs, isSteady };
  }
}
