// Adapters that look at neighbouring items.
import { Runs } from '../collections/keyTable';
import { SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import { addKey, addStep } from '../core/kit/build';
import { checkChoice, reject } from '../core/kit/checks';

export function windows(input: Stage, size: number, undersized = 'only-full'): Stage {
  checkSize(input, 'windows', size);
  checkChoice(input, 'windows', 'undersized', undersized, ['only-full', 'allow-partial']);
  const window: unknown[] = [];
  return addStep(input, (value) => {
    if (window.push(value) > size) window.shift();
    return window.length < size ? SKIP : window.slice();
  }).withFlush(() => (undersized === 'allow-partial' && window.length < size ? unlessEmpty(window) : undefined));
}

export function chunkBy(input: Stage, key: Callback): Stage {
  let run: unknown[] = [];
  const runs = new Runs(false);
  return addKey(input, 'chunkBy', key, (value, id) => {
    const finished = runs.isNew(id) && run.length > 0 ? run : SKIP;
    if (finished !== SKIP) run = [];
    run.push(value);
    return finished;
  }).withFlush(() => unlessEmpty(run));
}

export function withPosition(input: Stage): Stage {
  let held: { value: unknown; isFirst: boolean; isLast: boolean } | undefined;
  return addStep(input, (value) => {
    const previous = held;
    held = { value, isFirst: !previous, isLast: false };
    return previous ?? SKIP;
  }).withFlush(() => held && new ArraySource([{ ...held, isLast: true }]));
}

export function intersperse(input: Stage, separator: unknown): Stage {
  return addStep(input, (value, _, stage) =>
    stage.count > 1 ? stage.emit(new ArraySource([separator, value])) : value,
  );
}

function unlessEmpty(group: unknown[]): Source | undefined {
  return group.length > 0 ? new ArraySource([group]) : undefined;
}

/** TC39's rule for the size of a chunk or window. */
export function checkSize(input: Stage, method: string, size: number): void {
  const expected = 'an integer size from 1 to 2 ** 32 - 1';
  if (!Number.isInteger(size)) reject(input, TypeError, method, expected, size);
  if (size < 1 || size >= 2 ** 32) reject(input, RangeError, method, expected, size);
}
