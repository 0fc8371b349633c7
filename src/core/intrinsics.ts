// Makes the two classes real iterators, by putting them under the engine's own prototypes.

export function inheritFromIterator(prototype: object): void {
  Object.setPrototypeOf(prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));
}

export function inheritFromAsyncIterator(prototype: object): void {
  Object.setPrototypeOf(prototype, Object.getPrototypeOf(Object.getPrototypeOf(async function* () {}.prototype)));
}
