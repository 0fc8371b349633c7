// The cache of pipelines. Chains have the same pipeline if their stages are of the same kinds, and their callbacks
// have the same text, as closures made from one function literal do.
import type { FlatMapStep } from '../adapters/flatten';
import { ArraySource } from '../core/chain/arraySource';
import type { Stage } from '../core/chain/stage';
import type { Flow } from '../core/loop/flow';
import { IteratorSource } from '../sources/iterator';
import type { Read } from './reads';
import { kindOf } from './templates';

const MAX_PIPELINES = 256;
/** How many characters of a function's text go into a hash. */
const MAX_SAMPLES = 48;

/**
 * A pipeline holds no callback or item. Its loop is correct for any chain with the same `read`, `isForNext` and
 * `kinds`.
 */
export interface Pipeline {
  readonly read: Read;
  readonly isForNext: boolean;
  readonly kinds: number[];
  /** The pipeline has been looked up since the cache last considered evicting it. */
  isInUse: boolean;
  /** How many items the pipeline has run. */
  heat: number;
  loop: Flow | undefined;
}

export class Pipelines {
  /** Oldest first. The keys are numbers, since building a string would cost as much as a short run. */
  readonly #byHash = new Map<number, Pipeline>();

  /** Returns the pipeline of the stages after `supplier`, and adds it if it is new. */
  of(supplier: Stage, read: Read, isForNext: boolean): Pipeline {
    const hash = hashOf(supplier, read, isForNext);
    const found = this.#byHash.get(hash);
    // Hashes can collide. Sharing a loop with other callbacks only costs speed, but other kinds need another loop.
    if (found?.read === read && found.isForNext === isForNext && hasKinds(supplier, found.kinds)) {
      found.isInUse = true;
      return found;
    }
    const kinds = stagesAfter(supplier).map(kindOf);
    const added: Pipeline = { read, isForNext, kinds, isInUse: false, heat: 0, loop: undefined };
    if (this.#byHash.size >= MAX_PIPELINES) this.#dropOne();
    this.#byHash.set(hash, added);
    return added;
  }

  /** Evicts the oldest pipeline that is not in use. The ones that it skips move to the back. */
  #dropOne(): void {
    for (const [hash, pipeline] of this.#byHash) {
      this.#byHash.delete(hash);
      if (!pipeline.isInUse) return;
      pipeline.isInUse = false;
      this.#byHash.set(hash, pipeline);
    }
  }
}

export function stagesAfter(supplier: Stage): Stage[] {
  const stages: Stage[] = [];
  for (let stage = supplier.next; stage; stage = stage.next) stages.push(stage);
  return stages;
}

function hasKinds(supplier: Stage, kinds: number[]): boolean {
  let at = 0;
  for (let stage = supplier.next; stage; stage = stage.next) if (kindOf(stage) !== kinds[at++]) return false;
  return at === kinds.length;
}

function hashOf({ source, next }: Stage, read: Read, isForNext: boolean): number {
  let hash = mixText(isForNext ? 1 : 0, read.name);
  if (!(source instanceof ArraySource)) {
    hash = mixFunction(hash, source instanceof IteratorSource ? source.next : source!.read);
  }
  for (let stage = next; stage; stage = stage.next) {
    const { step, shortcut, callback = (step as FlatMapStep).callback } = stage;
    hash = mix(hash, kindOf(stage));
    if (callback) hash = mixFunction(hash, callback);
    if (!shortcut) hash = mixFunction(hash, step);
  }
  return hash;
}

function mixFunction(hash: number, fn: unknown): number {
  return mixText(hash, Function.prototype.toString.call(fn));
}

function mixText(hash: number, text: string): number {
  const { length } = text;
  const stride = Math.ceil(length / MAX_SAMPLES);
  for (let at = 0; at < length; at += stride) hash = mix(hash, text.charCodeAt(at));
  return mix(hash, length);
}

/** One step of FNV-1a. */
function mix(hash: number, n: number): number {
  return Math.imul(hash ^ n, 0x01000193);
}
