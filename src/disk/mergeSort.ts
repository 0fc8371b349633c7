// An external merge sort: sort the items a batch at a time, store each batch as a run, and merge the runs.
// Every step is a part of the one chain that the user reads. So it does nothing unless it is pulled, runs callbacks in
// the reader's context, and stops wherever it is when that chain is closed.
import { aiter, type HAsyncIterator } from 'hiterator';
import type { Compare } from '../collections/order';
import { andThen } from './andThen';
import { pack, unpack } from './blocks';
import type { Codec } from './options';
import { RunStore, type Run } from './runStore';
import { weigh } from './weigh';

export interface Settings<T> {
  compare: Compare;
  memory: number;
  directory: string | undefined;
  codec: Codec<T> | undefined;
}

/** A chain that is read for what it does, and gives no items. */
type Work = HAsyncIterator<never>;

/** Short runs are quicker: their items stay in the processor's cache, and die young. */
const RUNS_IN_MEMORY = 16;
/** A merge holds a block of each run, so the smaller they are, the more runs it takes. */
const BLOCKS_IN_MEMORY = 1024;
const MIN_BLOCK = 4 * 1024;
const MAX_BLOCK = 256 * 1024;
/** With less for a run or a merge, a sort would take many more passes to save next to nothing. */
const MIN_WORKSPACE = 256 * 1024;

export class MergeSort<T> {
  /** The store that is being filled comes last. The one before it is being merged into that. */
  readonly #stores: RunStore[];

  constructor(readonly settings: Settings<T>) {
    this.#stores = [new RunStore(settings.memory, settings.directory)];
  }

  sort(input: HAsyncIterator<T>): HAsyncIterator<T> {
    const { compare, memory, codec } = this.settings;
    const maxWeight = Math.max(memory / RUNS_IN_MEMORY, Math.min(memory, MIN_WORKSPACE));
    const weight = codec ? (item: T) => andThen(codec.encode(item), weigh) : weigh;
    const storing = input
      .chunks(Infinity, { maxWeight, weight })
      .flatMap((items) => this.#store(aiter(items).sort(compare)));
    const merging = aiter(this.#merges()).flat();
    return storing.chain(merging.finally(() => Promise.all(this.#stores.map((store) => store.close()))));
  }

  /** Merges groups of runs into longer runs, until one merge can take them all and give the result. */
  *#merges(): Generator<HAsyncIterator<T>> {
    const { memory, directory } = this.settings;
    for (;;) {
      const [store] = this.#stores;
      const groups = groupsThatFit(store.runs, store.hasFile ? Math.max(memory, MIN_WORKSPACE) : Infinity);
      if (groups.length <= 1) return yield* groups.map((runs) => this.#merge(store, runs));

      this.#stores.push(new RunStore(0, directory));
      for (const runs of groups) yield this.#store(this.#merge(store, runs));
      yield forEach(aiter([store]), () => store.close());
      this.#stores.shift();
    }
  }

  #store(sorted: HAsyncIterator<T>): Work {
    const { memory, codec } = this.settings;
    const store = this.#stores.at(-1)!;
    const blockWeight = Math.min(Math.max(memory / BLOCKS_IN_MEMORY, MIN_BLOCK), MAX_BLOCK);
    store.startRun();
    return forEach(pack(sorted, blockWeight, codec), (block) => store.add(block));
  }

  #merge(store: RunStore, runs: Run[]): HAsyncIterator<T> {
    const { compare, codec } = this.settings;
    const [first, ...others] = runs.map((run) => unpack(aiter(store.blocksOf(run)), codec));
    return first.mergeSorted(others, compare);
  }
}

function forEach<T>(items: HAsyncIterator<T>, action: (item: T) => Promise<void> | undefined): Work {
  return items.tap(action).filter(() => false) as Work;
}

/** Groups neighbours, which keeps the sort stable. A group takes two runs even if they do not fit, or none would end. */
function groupsThatFit(runs: Run[], memory: number): Run[][] {
  const groups: Run[][] = [];
  let weight = 0;
  for (const run of runs) {
    // A run that is being read holds a block both as bytes and as items, and a chain of its own.
    const needed = 2 * run.heaviest + MIN_BLOCK;
    const group = groups.at(-1);
    if (group && (group.length < 2 || weight + needed <= memory)) {
      group.push(run);
      weight += needed;
    } else {
      groups.push([run]);
      weight = needed;
    }
  }
  return groups;
}
