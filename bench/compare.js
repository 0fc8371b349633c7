// Compares this build with another. The engine optimises the same code better in one process than in the next, so each
// build gets several, and more of them until a second process confirms its best time.
import { ranked } from './report.js';

export const THIS_BUILD = 'this build';
const OTHER_BUILD = 'the other build';

const PROCESSES_PER_HEAT = 3;
const MOST_HEATS = 3;
const TOLERANCE = 1.02;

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
  const players = [];
  const timesOf = (name) => ranked(players.filter((player) => player.name === name)).map(({ best }) => best);
  for (let heat = 1; ; heat++) {
    players.push(...(await engine.race(workload, Array(PROCESSES_PER_HEAT).fill(pair).flat(), settings)));
    const failed = players.find(({ failure }) => failure);
    if (failed) return { failed };
    if (!pair.every(({ name }) => timesOf(name).length > 0)) return undefined;
    const ours = timesOf(THIS_BUILD);
    const theirs = timesOf(OTHER_BUILD);
    const isSteady = isConfirmed(ours) && isConfirmed(theirs);
    if (isSteady || heat === MOST_HEATS) return { ours, theirs, isSteady };
  }
}
