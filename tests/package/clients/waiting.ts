import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough for a busy machine. Only a failing test waits this long. */
const PATIENCE_MS = 20_000;

/** Polls until `isSo` gives something truthy. */
export async function until(what: string, isSo: () => unknown, patienceMs = PATIENCE_MS) {
  const deadline = performance.now() + patienceMs;
  while (!(await isSo())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting until ${what}`);
    await sleep(5);
  }
}

/** The promise's outcome, or an error that says what hangs. */
export async function inTime<T>(what: string, promise: PromiseLike<T>): Promise<T> {
  let timer;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`Gave up waiting for ${what}`)), PATIENCE_MS);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}
