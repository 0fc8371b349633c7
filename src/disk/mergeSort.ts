// An external merge sort: sort the items a batch at a time, store each batch as a run, and merge the runs.
import { aiter, type HAsyncIterator } from 'hiterator';
import { pick, sortedPositions } from '../collections/sortKeys';
import { Tournament } from '../collections/tournament';
import { DONE } from '../core/base/protocol';
import type { Column, Entry, Unpacked } from './column';
import { RunStore, type Run } from './runStore';
import { awaitStep, type Steps } from './steps';

/** Short runs are quicker: their items stay in the processor's cache, and die young. */
const RUNS_IN_MEMORY = 32;
/** A merge holds a block of each run, so the smaller they are, the more runs it takes. */
const BLOCKS_IN_MEMORY = 2048;
const MIN_BLOCK = 4 * 1024;
const MAX_BLOCK = 256 * 1024;
/** With less for a run or a merge, a sort would take many more passes to save next to nothing. */
const MIN_WORKSPACE = 256 * 1024;

/** Takes the next stretch of a merge's output. */
type Receiver = (merged: Unpacked) => Steps | void;

export class MergeSort<T> {
  /** The store that is being filled comes last. The one before it is being merged into that. */
  readonly #stores: RunStore[];
  /** The entries of the block that is being filled, and their weight. */
  #block: Entry[] = [];
  #blockWeight = 0;

  constructor(
    private readonly column: Column<T>,
    private readonly memory: number,
    private readonly directory: string | undefined,
  ) {
    this.#stores = [new RunStore(memory, directory)];
  }

  sort(input: HAsyncIterator<T>): HAsyncIterator<T> {
    const { column, memory } = this;
    const maxWeight = Math.max(memory / RUNS_IN_MEMORY, Math.min(memory, MIN_WORKSPACE));
    const storing = input
      .map(column.toEntry)
      .chunks(Infinity, { maxWeight, weight: (entry) => entry.weight })
      .flatMap((entries) => this.#storeRun(entries));
    const merging = aiter(this.#mergeAll()).finally(() => Promise.all(this.#stores.map((store) => store.close())));
    return storing.chain(merging).flat().map(column.toItem);
  }

  *#storeRun(entries: Entry[]): Steps {
    const keys = entries.map(({ key }) => key);
    this.#stores[0].startRun();
    yield* this.#append(pick(entries, sortedPositions(keys, this.column.order)));
    yield* this.#endBlock();
  }

  /** Merges groups of runs into longer runs, until one merge can take them all and yield the result. */
  *#mergeAll(): Steps {
    const { column, memory, directory } = this;
    for (;;) {
      const [store] = this.#stores;
      const groups = groupsThatFit(store.runs, store.hasFile ? Math.max(memory, MIN_WORKSPACE) : Infinity);
      if (groups.length <= 1) return yield* this.#mergeLast(store);

      const longer = new RunStore(0, directory);
      this.#stores.push(longer);
      for (const runs of groups) {
        longer.startRun();
        yield* this.#merge(store, runs, ({ keys, stored }) =>
          this.#append(keys.map((key, at) => column.entry(key, stored[at]))),
        );
        yield* this.#endBlock();
      }
      yield* awaitStep(() => store.close());
      this.#stores.shift();
    }
  }

  *#mergeLast(store: RunStore): Steps {
    // A reader may stop early, so a column with no one order must be refused before its first item.
    if (this.column.isMixed) {
      const check = this.column.order.checker();
      yield* this.#merge(store, store.runs, ({ keys }) => keys.forEach(check));
    }
    yield* this.#merge(store, store.runs, function* ({ stored }) {
      yield stored;
    });
  }

  /** It waits only when the block of a run is used up. */
  *#merge(store: RunStore, runs: Run[], receive: Receiver): Steps {
    const { column } = this;
    const readers = runs.map((run) => store.blocksOf(run));
    const blocks: Unpacked[] = [];
    const places = runs.map(() => 0);

    /** Reads a run's next block, and returns its first key. */
    function* load(run: number): Steps<unknown> {
      const { done, value } = yield* awaitStep(() => readers[run].next());
      blocks[run] = done ? { keys: [DONE], stored: [] } : yield* column.unpack(value);
      return blocks[run].keys[(places[run] = 0)];
    }

    const heads: unknown[] = [];
    for (const run of runs.keys()) heads.push(yield* load(run));
    const tournament = new Tournament(heads, column.order);
    while (runs.length > 0 && heads[tournament.smallest] !== DONE) {
      yield* receive(takeUntilBlockEnds(tournament, blocks, places)) ?? [];
      tournament.replaceSmallest(yield* load(tournament.smallest));
    }
  }

  /** Adds entries to the latest run. One that is too heavy for a block goes alone. */
  *#append(entries: Entry[]): Steps {
    const maxWeight = Math.min(Math.max(this.memory / BLOCKS_IN_MEMORY, MIN_BLOCK), MAX_BLOCK);
    for (const entry of entries) {
      if (this.#blockWeight + entry.weight > maxWeight) yield* this.#endBlock();
      this.#block.push(entry);
      this.#blockWeight += entry.weight;
    }
  }

  *#endBlock(): Steps {
    if (this.#block.length === 0) return;
    const block = this.column.pack(this.#block, this.#blockWeight);
    this.#block = [];
    this.#blockWeight = 0;
    yield* awaitStep(() => this.#stores.at(-1)!.add(block));
  }
}

/** `places` says how far each run's block has been read. The run whose block has ended is left as the smallest. */
function takeUntilBlockEnds(tournament: Tournament, blocks: Unpacked[], places: number[]): Unpacked {
  const merged: Unpacked = { keys: [], stored: [] };
  for (;;) {
    const run = tournament.smallest;
    const { keys, stored } = blocks[run];
    const at = places[run]++;
    merged.keys.push(keys[at]);
    merged.stored.push(stored[at]);
    if (at + 1 === keys.length) return merged;
    tournament.replaceSmallest(keys[at + 1]);
  }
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
