// On real workerd, a timer dies with the request that set it, and a request that waits with none of its own fails.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startWorker } from './clients/servers';
import { inTime } from './clients/waiting';
import { bundle, smokeProject } from './smoke';

let worker: Awaited<ReturnType<typeof startWorker>>;

beforeAll(async () => {
  worker = await startWorker(bundle(join(smokeProject(), 'worker.js'), 'esm'));
});
afterAll(() => worker?.stop());

/** Resolves to the answer, or to the status if the request failed. */
async function ask(path: string, body = '') {
  const response = await inTime(path, fetch(`${worker.url}/${path}`, { method: 'POST', body }));
  return response.ok ? response.json() : response.status;
}

const names = (length: number) => Array.from({ length }, (_, n) => `request ${n}`);

describe('requests that share a limiter', () => {
  test('all answer, when 60 come 10 ms apart to a limit of 50 a second, and so does a later one', async () => {
    const answers = names(60).map((name, n) => sleep(10 * n).then(() => ask('steady', name)));
    expect(await Promise.all(answers)).toEqual(names(60));
    expect(await ask('steady', 'later')).toBe('later');
  });

  test('are not held up for good by the waits of a request that has ended', async () => {
    expect(await ask('leave')).toBe(3);
    expect(await Promise.all(names(3).map((name) => ask('left', name)))).toEqual(names(3));
  });

  test('go on when the one before them is aborted', async () => {
    const answers = names(6).flatMap((name) => [ask('aborted', name), ask('abort')]);
    expect(await Promise.all(answers)).toEqual(names(6).flatMap((name) => [name, 'gone']));
  });
});

test.each([
  ['options', [1, 2, 3]],
  ['reusable', [[1, 2], [3]]],
])('requests that overlap can share /%s', async (path, answer) => {
  expect(await Promise.all(names(8).map(() => ask(path)))).toEqual(Array(8).fill(answer));
});

test.each<[string, (turn: number) => unknown]>([
  ['ids', (turn) => [2 * turn, 2 * turn + 1]],
  ['busy', (turn) => [300_000 * turn]],
  ['cached', () => [1, 2]],
])('requests that take turns can share the chain /%s', async (path, answer) => {
  for (let turn = 0; turn < 5; turn++) expect(await ask(path)).toEqual(answer(turn));
});
