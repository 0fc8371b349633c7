import { now, reasonOf } from '../core/base/host';
import { Queue } from '../core/base/queue';
import { Timer } from '../core/base/timer';
import type { Stage } from '../core/chain/stage';
import { checkLimit, checkSignal, checkWait } from '../core/kit/checks';
import type { Limiter } from '../types';

/**
 * Allows `n` places in any `perMs`. The function that it gives takes a place, or says how long to wait before asking
 * again. Asking again matters, since timers can fire a little early.
 */
export function slidingWindow(
  input: Stage | undefined,
  method: string,
  n: number,
  perMs: number,
): () => number | undefined {
  checkLimit(input, method, 'the count', n);
  checkWait(input, method, perMs);
  const expiries = new Queue<number>();
  return () => {
    const time = now();
    while (expiries.size > 0 && expiries.peek()! <= time) expiries.shift();
    if (expiries.size >= n) return expiries.peek()! - time;
    expiries.push(time + perMs);
    return undefined;
  };
}

interface Entry {
  admit: (() => void) | undefined;
}

export function limiter(n: number, perMs: number): Limiter {
  const takePlace = slidingWindow(undefined, 'limiter', n, perMs);
  const timer = new Timer();
  /** An aborted wait stays in line, without its `admit`, until it is first. */
  const line = new Queue<Entry>();

  function serve(): void {
    timer.cancel();
    for (; line.size > 0; line.shift().admit?.()) {
      const ms = line.peek()!.admit && takePlace();
      if (ms !== undefined) return timer.set(ms, serve);
    }
  }

  const wait = (signal?: AbortSignal): Promise<void> =>
    new Promise((resolve, reject) => {
      if (signal !== undefined) checkSignal(undefined, 'limiter.wait', signal);
      if (signal?.aborted) throw reasonOf(signal);
      const entry: Entry = {
        admit() {
          signal?.removeEventListener('abort', leave);
          resolve();
        },
      };
      function leave(): void {
        entry.admit = undefined;
        reject(reasonOf(signal!));
        if (line.peek() === entry) serve();
      }
      line.push(entry);
      if (line.size === 1) serve();
      // A wait that was admitted at once needs no listener.
      if (line.size > 0) signal?.addEventListener('abort', leave, { once: true });
    });
  return { wait } as Limiter;
}
