import { createAbstractConstructor, findConstructor, IteratorPrototype } from '../shared/intrinsics';
import { applyPatches, methodPatches, valuePatch } from '../shared/patches';
import type { Callback } from '../shared/protocol';
import { accessorPatches } from './accessors';
import { adapters } from './adapters';
import { sequencing } from './concat';
import { consumers, disposal } from './consumers';
import { hostMap, passesFeatureTest } from './featureTests';
import { wrapping } from './from';
import { zipping } from './zip';

const existing = findConstructor('Iterator', IteratorPrototype);
const constructor = existing ?? createAbstractConstructor('Iterator', IteratorPrototype);

/** Helper objects share one prototype, so if the host's is faulty, every method that makes them is replaced. */
function makesRightHelpers(method: Callback, key: PropertyKey): boolean {
  return hostMap !== undefined && passesFeatureTest(method, key);
}

applyPatches('Iterator', [
  ...methodPatches(IteratorPrototype, adapters, makesRightHelpers),
  ...methodPatches(IteratorPrototype, { ...consumers, ...disposal }, passesFeatureTest),
  ...accessorPatches('constructor', constructor),
  ...accessorPatches(Symbol.toStringTag, 'Iterator'),
  ...methodPatches(constructor, wrapping, passesFeatureTest),
  ...methodPatches(constructor, { ...sequencing, ...zipping }, makesRightHelpers),
  ...(existing ? [] : [valuePatch(globalThis, 'Iterator', constructor)]),
]);
