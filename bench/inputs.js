// The data that workloads run on. It is the same in every process.
const scrambled = (index) => ((index % 10007) * 7919) % 10007;

export const numbers = (length) => Array.from({ length }, (_, index) => scrambled(index));
export const distinct = (length) => numbers(length).map((n, at) => n * 1000 + ((at * 31) % 997));
export const inGroups = (items, size) => items.flatMap((_, at) => (at % size ? [] : [items.slice(at, at + size)]));

export const orders = (length) =>
  numbers(length).map((n, id) => ({
    id,
    isPaid: n % 3 > 0,
    price: n % 100,
    quantity: 1 + (n % 5),
    region: `r${n % 12}`,
  }));

export const sales = (length) => numbers(length).map((n) => ({ region: `r${n % 12}`, year: 2000 + (n % 25) }));

/** Rows to sort. The keys come from a seeded generator, since `numbers` has runs that a merge sort would exploit. */
export function users(length) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647);
  return Array.from({ length }, (_, id) => ({
    id,
    score: (random() % 1e7) / 100,
    name: random().toString(36).split('').reverse().join(''),
    joined: new Date(Date.UTC(2020, 0) + random() * 100),
  }));
}

export function generatorOf(items) {
  return function* () {
    for (let at = 0; at < items.length; at++) yield items[at];
  };
}

export function asyncGeneratorOf(items) {
  return async function* () {
    for (let at = 0; at < items.length; at++) yield items[at];
  };
}
