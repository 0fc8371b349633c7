import { KeyMap } from '../collections/keyMap';
import { forEach } from '../consumers/fold';
import { Timer } from '../core/base/timer';
import { ASYNC_ITERATOR, hasMethod, thrower, type Callback, type Failure } from '../core/base/values';
import { pass, root, SHUT, type Stage } from '../core/chain/stage';
import { stopFor } from '../core/chain/stop';
import { abandon } from '../core/closing/close';
import { closeFor } from '../core/closing/closeFor';
import { drainAsync } from '../core/drivers/asyncDriver';
import { addKey, addStep } from '../core/kit/build';
import { checkFunction, checkLimit, checkOptions, checkWait, reject } from '../core/kit/checks';
import { relay } from '../sources/open';
import type { ChannelWriter, RouteOptions } from '../types';
import { openChannel } from './channel';

/** A call of `consume` that has not settled. The branches form a ring, ordered by when each last got an item. */
class Branch {
  older: Branch = this;
  newer: Branch = this;
  readonly idleTimer = new Timer();
  /** `route` has ended this branch's chain, so the key's next item must wait for a new branch. */
  isEnding = false;
  writer!: ChannelWriter<unknown>;
  settled!: Promise<void>;

  end(): Promise<void> {
    this.isEnding ||= this.writer.isOpen;
    this.writer.close();
    return this.settled;
  }

  unlink(): void {
    this.older.newer = this.newer;
    this.newer.older = this.older;
  }

  moveBefore(newer: Branch): void {
    this.unlink();
    this.older = newer.older;
    this.newer = newer;
    this.older.newer = newer.older = this;
  }
}

/** `getInput` is called in here so that any error rejects. `expose` makes the object that `consume` is given. */
export async function route(
  getInput: () => Stage,
  key: Callback,
  consume: Callback,
  options: RouteOptions = {},
  expose: (stage: Stage) => unknown,
): Promise<Map<unknown, unknown>> {
  let input = getInput();
  checkFunction(input, 'route', key);
  checkFunction(input, 'route', consume);
  checkOptions(input, 'route', options);
  const { capacity = 256, maxOpen = Infinity, idleMs = Infinity } = options;
  checkLimit(input, 'route', 'capacity', capacity);
  checkLimit(input, 'route', 'maxOpen', maxOpen);
  if (idleMs !== Infinity) {
    checkWait(input, 'route', idleMs, 'idleMs');
    input = root({ ...relay(input), isTimed: true }, true);
  }

  const results = new KeyMap();
  const branches = new Map<unknown, Branch>();
  /** The ring's head node, between the newest branch and the oldest. */
  const ring = new Branch();
  /** The keys whose `consume` returned before the end of its items. */
  const dropped = new Set<unknown>();
  const router = forEach(
    addKey(input, 'route', key, (value, id) => [results.idOf(id), value]),
    ([id, value]) => send(id, value),
  );
  let failure: Failure | undefined;

  function send(id: unknown, value: unknown): unknown {
    if (failure || dropped.has(id)) return undefined;
    const known = branches.get(id);
    const inTheWay = known ? known.isEnding && known : branches.size >= maxOpen && ring.newer;
    if (inTheWay) return inTheWay.end().then(() => send(id, value));

    const branch = known ?? open(id);
    const { writer, idleTimer } = branch;
    branch.moveBefore(ring);
    if (idleMs === Infinity) return writer.push(value);
    // A key is not idle while its item waits for room.
    idleTimer.cancel();
    return writer.push(value).then(() => writer.isOpen && idleTimer.set(idleMs, () => branch.end()));
  }

  function open(id: unknown): Branch {
    const branch = new Branch();
    const [writer, queue] = openChannel('route', capacity, 'wait', () => branch.idleTimer.cancel());
    let wasReadToEnd = false;
    // After any failure the queue throws at its end, so that `consume` cannot mistake some items for all of them.
    const items = addStep(queue, pass).withFlush(() => ((wasReadToEnd = true), failure?.()));

    async function run(): Promise<void> {
      const result = await consume(expose(items), results.keyOf(id));
      if (items.intake !== SHUT && (hasMethod(result, 'pipe') || hasMethod(result, ASYNC_ITERATOR))) {
        reject(items, TypeError, 'route', 'consume to await the reading of its items, as pipeline() does', result);
      }
      results.values.set(id, result);
    }

    results.values.set(id, undefined);
    branches.set(id, branch);
    branch.writer = writer;
    branch.settled = run()
      .catch(fail)
      .then(() => {
        abandon([queue]);
        branch.unlink();
        branches.delete(id);
        if (!wasReadToEnd) dropped.add(id);
      });
    return branch;
  }

  const endAll = (): Promise<unknown> => Promise.all([...branches.values()].map((branch) => branch.end()));

  function fail(thrown: unknown): void {
    if (failure) return;
    failure = thrower(thrown);
    void closeFor(router, [router], stopFor(thrown));
    void endAll();
  }

  try {
    await drainAsync(() => router);
  } catch (error) {
    fail(error);
  }
  await endAll();
  failure?.();
  return results.toMap();
}
