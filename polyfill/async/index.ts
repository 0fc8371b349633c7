import { createAbstractConstructor, findConstructor, IteratorPrototype } from '../shared/intrinsics';
import { applyPatches, methodPatches, valuePatch } from '../shared/patches';
import { closesOnBadArguments } from '../shared/probe';
import { asyncAdapters } from './adapters';
import { asyncConsumers, asyncDisposal } from './consumers';
import { asyncIteration, AsyncIteratorPrototype, previousPrototype } from './intrinsics';
import { asyncWrapping, conversion } from './sources';

// By default core-js puts its `AsyncIterator` on a prototype of its own, so that one is not found here.
const existing = findConstructor('AsyncIterator', AsyncIteratorPrototype);
const constructor = existing ?? createAbstractConstructor('AsyncIterator', AsyncIteratorPrototype);

// Async faults cannot be tested for while loading, so this one visible fault decides for the whole set.
const areHelpersRight = existing !== undefined && closesOnBadArguments(AsyncIteratorPrototype.map, TypeError);
const isRight = (): boolean => areHelpersRight;

applyPatches('AsyncIterator', [
  ...methodPatches(AsyncIteratorPrototype, { ...asyncAdapters, ...asyncConsumers }, isRight),
  ...methodPatches(AsyncIteratorPrototype, { ...asyncIteration, ...asyncDisposal }, () => true),
  ...methodPatches(IteratorPrototype, conversion, isRight),
  ...methodPatches(constructor, asyncWrapping, isRight),
  ...(existing
    ? []
    : [
        valuePatch(AsyncIteratorPrototype, 'constructor', constructor),
        valuePatch(AsyncIteratorPrototype, Symbol.toStringTag, 'Async Iterator'),
        valuePatch(globalThis, 'AsyncIterator', constructor),
      ]),
]);

// Objects made from the replaced global stay instances of `AsyncIterator`.
if (!existing && previousPrototype) Reflect.setPrototypeOf(previousPrototype, AsyncIteratorPrototype);
