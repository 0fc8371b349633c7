// Carries each item's key along with it, so that a key function runs once per item and is awaited like any callback.
import { addKey, addStep } from '../core/build';
import type { Stage, Step } from '../core/stage';
import type { Callback } from '../core/values';

export interface Keyed {
  value: unknown;
  key: unknown;
}

export function withKeys(input: Stage, method: string, key: Callback): Stage {
  return addKey(input, method, key, (value, id): Keyed => ({ value, key: id }));
}

export const dropKey: Step = (item) => (item as Keyed).value;

export function withoutKeys(input: Stage): Stage {
  return addStep(input, dropKey);
}
