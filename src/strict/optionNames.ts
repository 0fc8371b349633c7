// Refuses options that a method does not know, and would ignore.
import { isObject } from '../core/base/values';
import type * as Types from '../types';

/** The compiler fails here if the options gain a name that is not listed. */
function namesOf<Options>(names: Record<keyof Options, 0>): string[] {
  return Object.keys(names);
}

const CALL = { retry: 0, timeout: 0, limiter: 0, signal: 0 } as const;
const SWITCH = { ...CALL, cost: 0, onError: 0 } as const;
const CALLBACK = { ...SWITCH, concurrency: 0, ordered: 0, buffer: 0, serialBy: 0, perKey: 0 } as const;
const KEY_ORDER = { nulls: 0, compare: 0 } as const;

const callback = namesOf<Types.CallbackOptions>(CALLBACK);
const callbackWithout = (...names: string[]): string[] => callback.filter((name) => !names.includes(name));
const keyOrder = namesOf<Types.KeyOrderOptions<never>>(KEY_ORDER);
const weights = namesOf<Types.WeightOptions<never>>({ maxWeight: 0, weight: 0 });
const match = namesOf<Types.MatchOptions<never>>({ key: 0 });
const RETRY = namesOf<Types.RetryOptions>({ times: 0, delay: 0, when: 0 });

type Table = Record<string, [position: number, names: string[]] | undefined>;

const FOR_BOTH: Table = {
  sort: [1, namesOf<Types.SortOptions>({ limit: 0, nulls: 0 })],
  sortBy: [1, namesOf<Types.SortByOptions<never>>({ ...KEY_ORDER, descending: 0, limit: 0 })],
  minBy: [1, keyOrder],
  maxBy: [1, keyOrder],
  joinSorted: [3, keyOrder],
  takeWhile: [1, namesOf<Types.TakeWhileOptions>({ inclusive: 0 })],
  chunks: [1, weights],
  lines: [0, namesOf<Types.LinesOptions>({ encoding: 0, invalid: 0, maxLineLength: 0, separator: 0 })],
  intersection: [1, match],
  difference: [1, match],
  symmetricDifference: [1, match],
  union: [1, match],
  walk: [2, namesOf<Types.WalkOptions>({ order: 0 })],
};

const FOR_ASYNC: Table = {
  map: [1, namesOf<Types.MapOptions<never, never, never>>({ ...CALLBACK, recover: 0, onDiscard: 0 })],
  mapSettled: [1, callbackWithout('onError')],
  filter: [1, callback],
  filterMap: [1, callback],
  flatMap: [1, callback],
  tap: [1, callback],
  forEach: [1, callback],
  find: [1, callbackWithout('onError')],
  some: [1, callbackWithout('onError')],
  every: [1, callbackWithout('onError')],
  switchMap: [1, namesOf<Types.SwitchOptions<never>>(SWITCH)],
  batch: [2, weights],
  tee: [1, namesOf<Types.TeeOptions>({ capacity: 0 })],
  prefetch: [1, namesOf<Types.PrefetchOptions<never>>({ onDiscard: 0 })],
  route: [2, namesOf<Types.RouteOptions>({ capacity: 0, maxOpen: 0, idleMs: 0 })],
  paginate: [2, namesOf<Types.CallOptions>(CALL)],
  attempt: [1, namesOf<Types.AttemptOptions>({ ...CALL, cost: 0 })],
  defer: [1, namesOf<Types.DeferOptions>({ retry: 0 })],
  channel: [0, namesOf<Types.ChannelOptions>({ capacity: 0, overflow: 0, onDiscard: 0 })],
  fromEvent: [2, namesOf<Types.FromEventOptions>({ capacity: 0, overflow: 0, endOn: 0, signal: 0 })],
  // These hand over their options alone.
  sortOnDisk: [0, [...keyOrder, 'key', 'descending', 'memory', 'directory', 'codec']],
  share: [0, ['replay', 'capacity', 'overflow']],
  expand: [0, [...callbackWithout('ordered'), 'key', 'recover', 'onDiscard']],
  timeWindows: [0, ['time', 'size', 'lateness', 'key', 'initial', 'reduce', 'onLate']],
};

/** Which argument of the method holds its options. */
export function optionsPosition(method: string): number | undefined {
  return (FOR_BOTH[method] ?? FOR_ASYNC[method])?.[0];
}

/** A plain copy of the options that the method knows, whether they are own properties, inherited or getters. */
export function knownOptions(method: string, options: Record<string, unknown>): Record<string, unknown> {
  const [, names] = FOR_BOTH[method] ?? FOR_ASYNC[method]!;
  return Object.fromEntries(names.filter((name) => name in options).map((name) => [name, options[name]]));
}

export function checkOptionNames(method: string, options: unknown, isAsync: boolean): void {
  if (typeof options !== 'object' || options === null) return;
  const [, names] = FOR_BOTH[method] ?? FOR_ASYNC[method]!;
  if (!isAsync && !FOR_BOTH[method] && Object.keys(options).length > 0) {
    throw new TypeError(`${method}: a sync chain takes no options here. Use aiter`);
  }
  checkNames(method, '', options, names);
  if ('retry' in options && isObject(options.retry)) checkNames(method, 'retry.', options.retry, RETRY);
}

function checkNames(method: string, prefix: string, options: object, known: string[]): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const nearest = known.reduce((best, other) => (distance(name, other) < distance(name, best) ? other : best));
    throw new TypeError(`${method}: there is no option ${prefix}${name}. The nearest is ${prefix}${nearest}`);
  }
}

/** The number of letters to insert, delete or change, as a share of the longer name. Case does not count. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (const letter of a.toLowerCase()) {
    const next = [row[0] + 1];
    [...b.toLowerCase()].forEach((other, at) =>
      next.push(Math.min(next[at] + 1, row[at + 1] + 1, row[at] + +(letter !== other))),
    );
    row = next;
  }
  return row[b.length] / Math.max(a.length, b.length);
}
