// The two types that the other files in this folder build on.

/** A value, or a promise of one. */
export type Awaitable<T> = T | PromiseLike<T>;

/** The engine's `AbortSignal`, named so that neither the DOM's types nor Node's are required. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } }
  ? S
  : { readonly aborted: boolean; readonly reason: unknown };
