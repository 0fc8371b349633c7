import type { Callback } from '../base/values';

/** For a source or a `map` stage: who takes the item of a read that a stop has given up, so that it can be released. */
export const lateItemHandlers = /* @__PURE__ */ new WeakMap<object, Callback>();
