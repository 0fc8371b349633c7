// Measures workloads and growth jobs on one engine.
import { execFileSync } from 'node:child_process';
import { contestants } from './contestants/index.js';
import { growthJobs } from './growthJobs.js';
import { LONG_TURNS, Player, takeTurns } from './turns.js';
import { workloads } from './workloads.js';

const GROWTH_ROUNDS = 2;
const LONG_ROUNDS = 9;

/** Fails each player whose result is not the commonest. A tie goes to the later player, and our build is the first. */
async function checkResults(players, command) {
  const digests = await Promise.all(players.map((player) => player.ask(command)));
  const votes = (digest) => digests.filter((other) => other === digest).length;
  const commonest = digests
    .filter(Boolean)
    .sort((a, b) => votes(a) - votes(b))
    .at(-1);
  players.forEach((player, at) => {
    if (digests[at] !== commonest) player.fail("its result differs from the others'");
  });
}

export class Engine {
  /** The workloads of each contestant and build, once known, so that no process is started for nothing. */
  #abilities = new Map();

  constructor(node) {
    this.node = node;
    this.major = parseInt(execFileSync(node, ['--print', 'process.versions.node'], { encoding: 'utf8' }));
  }

  #can(workload, contestant, build) {
    if (contestants[contestant].syncOnly && workloads[workload].isAsync) return false;
    return this.#abilities.get(`${contestant} ${build}`)?.includes(workload) ?? true;
  }

  async #enter(workload, { contestant, name = contestant, build }, isFresh) {
    if (!this.#can(workload, contestant, build)) return [];
    const player = new Player(name, this.node, contestants[contestant].flags);
    const abilities = await player.ask('enterWorkload', { contestant, build, workload, isFresh });
    if (abilities) this.#abilities.set(`${contestant} ${build}`, abilities);
    if (this.#can(workload, contestant, build)) return [player];
    player.dismiss();
    return [];
  }

  /** Gives a finished player for each of the entrants, `{ contestant, name?, build? }`, that has the workload. */
  async race(workload, entrants, { rounds, isFresh }) {
    const { input, items, isLong, readsFile } = workloads[workload];
    if (readsFile) input(items);
    const players = (await Promise.all(entrants.map((entrant) => this.#enter(workload, entrant, isFresh)))).flat();
    await checkResults(players, 'firstDigest');
    if (isLong) await takeTurns(players, Math.min(rounds, LONG_ROUNDS), LONG_TURNS);
    else await takeTurns(players, rounds);
    // Hot code takes other paths than the first run did.
    await checkResults(players, 'digest');
    for (const player of players) player.dismiss();
    return players;
  }

  /** Gives `{ nanoseconds, bytes }`, each with a figure per size, or `{ failure }`. */
  async grow(name) {
    const { sizes } = growthJobs[name];
    const players = sizes.map(() => new Player(name, this.node, ['--expose-gc']));
    const bytes = await Promise.all(
      players.map((player, at) => player.ask('enterGrowthJob', { name, size: sizes[at] })),
    );
    await takeTurns(players, GROWTH_ROUNDS);
    for (const player of players) player.dismiss();
    const failure = players.find((player) => player.failure)?.failure;
    return failure ? { failure } : { nanoseconds: players.map(({ best }) => best), bytes };
  }
}
