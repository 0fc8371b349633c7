// Carries each item's key along with it, so that a key function runs once per item and is awaited like any callback.
import type { Callback } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { addKey, addStep } from '../core/kit/build';

export interface Keyed {
  value: unknown;
  key: unknown;
}

export function withKeys(input: Stage, method: string, key: Callback): Stage {
  return addKey(input, method, key, (value, id): Keyed => ({ value, key: id }));
}

export function withoutKeys(input: Stage): Stage {
  return addStep(input, (item) => (item as Keyed).value);
}
