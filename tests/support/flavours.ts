import { aiter, iter } from '../../src';
import { TICK } from './catalogue/entry';
import { Probe, type ProbeOptions } from './probe';

/** One way to run a chain. Tests `await` every result, so one body serves them all. */
export interface Flavour {
  name: string;
  isAsync: boolean;
  /** `iter` or `aiter`. */
  from: any;
  probe(items: readonly unknown[], options?: ProbeOptions): Probe;
  /** Makes `fn` answer with a promise, if this flavour's callbacks do. */
  callback(fn: (...args: any[]) => unknown): (...args: any[]) => unknown;
}

export const SYNC: Flavour = {
  name: 'sync',
  isAsync: false,
  from: iter,
  probe: (items, options) => new Probe(items, false, options),
  callback: (fn) => fn,
};

/** An async chain that never has to wait, which takes other paths than one that does. */
export const ASYNC_READY: Flavour = { ...SYNC, name: 'async, nothing to wait for', isAsync: true, from: aiter };

export const ASYNC: Flavour = {
  name: 'async',
  isAsync: true,
  from: aiter,
  probe: (items, options) => new Probe(items, true, options),
  callback: (fn) =>
    async function (this: unknown, ...args) {
      return fn.apply(this, args);
    },
};

/** Each read outlasts the samples' timers, so that those fire in mid-chain. */
export const SLOW: Flavour = {
  ...ASYNC,
  name: 'slow sources',
  probe: (items, options) => new Probe(items, true, { readMs: () => 1.5 * TICK, ...options }),
};

/** Its callbacks throw where those of `SLOW` reject. */
export const SLOW_WITH_SYNC_CALLBACKS: Flavour = {
  ...SLOW,
  name: 'slow sources, sync callbacks',
  callback: (fn) => fn,
};

export const FLAVOURS = [SYNC, ASYNC_READY, ASYNC];
export const BOTH = [SYNC, ASYNC];
