// Has processes take short turns. A machine's speed drifts, so only times taken side by side can be compared.
import { fork } from 'node:child_process';

const SHORT_TURNS = { turnMs: 5, fewestTurns: 5 };
/** For jobs whose every run is long. */
export const LONG_TURNS = { turnMs: 100, fewestTurns: 3 };
const PATIENCE_SECONDS = 120;

/** A running player.js. If it throws, dies or hangs, `failure` says so and it is asked nothing more. */
export class Player {
  /** Nanoseconds per item, in each turn so far. */
  times = [];
  /** The first round in which it may play again. */
  dueRound = 0;
  failure;
  #child;
  #onReply;

  constructor(name, node, flags = []) {
    this.name = name;
    this.#child = fork(new URL('player.js', import.meta.url), { execPath: node, execArgv: flags })
      .on('message', (reply) => this.#onReply(reply))
      .on('error', (error) => this.#onReply({ failure: error.message }))
      .on('exit', (code, signal) => this.#onReply({ failure: `its process ended with ${signal ?? code}` }));
  }

  get best() {
    return Math.min(...this.times);
  }

  async ask(command, details) {
    if (this.failure) return undefined;
    let timer;
    const { value, failure } = await new Promise((resolve) => {
      this.#onReply = resolve;
      timer = setTimeout(resolve, PATIENCE_SECONDS * 1000, { failure: `no answer in ${PATIENCE_SECONDS} s` });
      this.#child.send({ command, details });
    });
    clearTimeout(timer);
    if (failure) this.fail(failure);
    return value;
  }

  fail(failure) {
    this.failure ??= failure;
    this.dismiss();
  }

  dismiss() {
    this.#child.kill();
  }
}

/** A player whose one run outlasts a turn sits out some rounds, so that slow peers do not set the benchmark's length. */
export async function takeTurns(players, rounds, { turnMs, fewestTurns } = SHORT_TURNS) {
  for (let round = 0; round < rounds; round++) {
    // The order alternates, so that nobody always follows the same neighbour.
    for (const player of round % 2 ? players.toReversed() : players) {
      if (player.failure || round < player.dueRound) continue;
      const { nanoseconds, runMs } = (await player.ask('takeTurn', turnMs)) ?? {};
      if (player.failure) continue;
      player.times.push(nanoseconds);
      player.dueRound = round + Math.floor(Math.min(runMs / turnMs, rounds / fewestTurns));
    }
  }
}
