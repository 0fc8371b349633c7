// Runs other pipelines through a library first, as a real program does. In a fresh process every call site has seen
// one callback only, which flatters libraries whose loops are shared.
import { runInThisContext } from 'node:vm';

const ITEMS = 2000;
const ROUNDS = 3;

const SHAPES = [
  ['filter', 'map'],
  ['map', 'filter'],
  ['map', 'filter', 'map'],
  ['filter', 'map', 'filter', 'map'],
];

const SOURCES = [(items) => items, (items) => items, generate, (items) => new Set(items)];

function* generate(items) {
  yield* items;
}

async function* generateLater(items) {
  yield* items;
}

/** Each callback is compiled from its own text, so that the engine sees distinct functions. */
function pipeline(n, shape, holdsObjects) {
  const items = Array.from({ length: ITEMS }, (_, at) => (holdsObjects ? { [`weight${n % 6}`]: at } : at));
  const steps = shape.map((method, at) => {
    const number = holdsObjects && at <= shape.indexOf('map') ? `item.weight${n % 6}` : 'item';
    return [method, runInThisContext(`(item) => ${number} ${method === 'map' ? `+ ${n}` : `% ${n + 2} !== 1`}`)];
  });
  return { items, steps, fold: runInThisContext(`(total, item) => total + item - ${n}`) };
}

/** 48 pipelines: each shape over each source, with numbers twice and objects once. */
export async function warmUp(library, isAsync) {
  let n = 0;
  for (const holdsObjects of [false, true, false]) {
    for (const shape of SHAPES) {
      for (const toSource of SOURCES) {
        const { items, steps, fold } = pipeline(n++, shape, holdsObjects);
        // The last round pulls the items instead of folding them.
        for (let round = 1; round <= ROUNDS; round++)
          library.warmUp?.(toSource(items), steps, round < ROUNDS ? fold : undefined);
        if (isAsync) await library.warmUpAsync?.(generateLater(items.slice(0, ITEMS / 4)), steps, fold);
      }
    }
  }
}
