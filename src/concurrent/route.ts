import { forEach } from '../consumers/fold';
import { noop, thrower, type Callback, type Failure } from '../core/base/values';
import { pass, type Stage } from '../core/chain/stage';
import { stopFor } from '../core/chain/stop';
import { abandon } from '../core/closing/close';
import { closeFor } from '../core/closing/closeFor';
import { drainAsync } from '../core/drivers/asyncDriver';
import { addKey, addStep } from '../core/kit/build';
import { checkFunction, checkLimit, checkOptions } from '../core/kit/checks';
import type { ChannelWriter, RouteOptions } from '../types';
import { openChannel } from './channel';

/** `getInput` is called in here so that any error rejects. `expose` makes the object that `consume` is given. */
export async function route(
  getInput: () => Stage,
  key: Callback,
  consume: Callback,
  options: RouteOptions = {},
  expose: (stage: Stage) => unknown,
): Promise<Map<unknown, unknown>> {
  const input = getInput();
  const pairs = addKey(input, 'route', key, (value, id) => [id, value]);
  checkFunction(input, 'route', consume);
  checkOptions(input, 'route', options);
  const { capacity = 256 } = options;
  checkLimit(input, 'route', 'capacity', capacity);

  const writers = new Map<unknown, ChannelWriter<unknown>>();
  const results: Promise<[unknown, unknown]>[] = [];
  const router = forEach(pairs, ([id, value]) => (writers.get(id) ?? open(id)).push(value));
  let failure: Failure | undefined;

  function open(id: unknown): ChannelWriter<unknown> {
    const [writer, queue] = openChannel('route', capacity, 'wait', noop);
    writers.set(id, writer);
    // However the queue ends, a key must not take its items for all there are if anything has failed.
    const items = addStep(queue, pass).withFlush(() => failure?.());
    const result = new Promise((resolve) => resolve(consume(expose(items), id))).catch(fail);
    results.push(result.then((value) => (abandon([queue]), [id, value])));
    return writer;
  }

  function fail(thrown: unknown): void {
    if (failure) return;
    failure = thrower(thrown);
    void closeFor(router, [router], stopFor(thrown));
    for (const writer of writers.values()) writer.close();
  }

  try {
    await drainAsync(() => router);
  } catch (error) {
    fail(error);
  }
  for (const writer of writers.values()) writer.close();
  const entries = await Promise.all(results);
  failure?.();
  return new Map(entries);
}
