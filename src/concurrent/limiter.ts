import { now, reasonOf } from '../core/base/host';
import { Queue } from '../core/base/queue';
import { Timer } from '../core/base/timer';
import type { Stage } from '../core/chain/stage';
import { checkDuration, checkLimit, checkNumber, checkSignal, checkWait } from '../core/kit/checks';
import type { PausableLimiter } from '../types';

/** Takes `cost` places, or returns how long to wait. The caller must then ask again, since timers can fire early. */
type TakePlaces = (cost: number) => number | undefined;

/** Allows `n` places in any `perMs`. */
export function slidingWindow(input: Stage | undefined, method: string, n: number, perMs: number): TakePlaces {
  checkLimit(input, method, 'the count', n);
  checkWait(input, method, perMs);
  const taken = new Queue<{ cost: number; expiry: number }>();
  let used = 0;
  return (cost) => {
    const time = now();
    while (taken.size > 0 && taken.peek()!.expiry <= time) used -= taken.shift().cost;
    // Fractions may not cancel exactly.
    if (taken.size === 0) used = 0;
    if (used + cost > n) return taken.peek()!.expiry - time;
    used += cost;
    taken.push({ cost, expiry: time + perMs });
    return undefined;
  };
}

interface Entry {
  cost: number;
  admit: (() => void) | undefined;
}

export function limiter(n: number, perMs: number): PausableLimiter {
  const takePlaces = slidingWindow(undefined, 'limiter', n, perMs);
  const timer = new Timer();
  /** An aborted wait stays in the queue, without its `admit`, until it reaches the front. */
  const line = new Queue<Entry>();
  let pausedUntil = -Infinity;
  /** When `timer` is due. */
  let nextTurnAt = 0;

  function serve(): void {
    timer.cancel();
    for (; line.size > 0; line.shift().admit?.()) {
      const { admit, cost } = line.peek()!;
      const pause = pausedUntil - now();
      const ms = admit && (pause > 0 ? pause : takePlaces(cost));
      if (ms === undefined) continue;
      nextTurnAt = now() + ms;
      return timer.set(ms, serve);
    }
  }

  const wait = (signal?: AbortSignal, cost = 1): Promise<void> =>
    new Promise((resolve, reject) => {
      if (signal !== undefined) checkSignal(undefined, 'limiter.wait', signal);
      checkNumber(
        undefined,
        'limiter.wait',
        `a cost from 0 to ${n}`,
        cost,
        (it) => it >= 0 && it <= n && it < Infinity,
      );
      if (signal?.aborted) throw reasonOf(signal);
      const backup = new Timer();
      const entry: Entry = { cost, admit: () => resolve(stopWaiting()) };
      function stopWaiting(): void {
        entry.admit = undefined;
        backup.cancel();
        signal?.removeEventListener('abort', leave);
      }
      function leave(): void {
        stopWaiting();
        reject(reasonOf(signal!));
        if (line.peek() === entry) serve();
      }
      // A Cloudflare Worker drops a timer when the request that set it ends, and fails a request that waits with no timer
      // of its own. The delay grows with the line, so that all the backups together fire about once a millisecond at most.
      function setBackup(): void {
        if (entry.admit) backup.set(Math.max(0, nextTurnAt - now()) + line.size, () => (serve(), setBackup()));
      }
      line.push(entry);
      if (line.size === 1) serve();
      // A wait that was admitted at once needs no listener.
      if (entry.admit) signal?.addEventListener('abort', leave);
      setBackup();
    });

  function pause(ms: number): void {
    checkDuration(undefined, 'limiter.pause', ms);
    pausedUntil = Math.max(pausedUntil, now() + ms);
  }
  return { wait, pause };
}
