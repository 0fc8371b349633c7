import type { Callback } from '../base/values';

/** For a source or a `map` stage: the callback that releases the item of a read that a stop has abandoned. */
export const lateItemHandlers = /* @__PURE__ */ new WeakMap<object, Callback>();
