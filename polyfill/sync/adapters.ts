import { toLimit } from '../shared/arguments';
import {
  type Callback,
  close,
  closeAll,
  closeAndThrow,
  DONE,
  getIteratorDirect,
  getIteratorFlattenable,
  requireObject,
  type Source,
  step,
  stepValue,
} from '../shared/protocol';
import { checkArguments, openWithCallback, requireSize } from './arguments';
import { hostDrop } from './featureTests';
import { createHelper } from './helper';

/** The lazy methods of `Iterator.prototype`. Like built-ins, and unlike functions, methods cannot be constructed. */
export const adapters = {
  map(this: object, mapper: Callback): object {
    const source = openWithCallback(this, 'map', mapper);
    let index = 0;
    const pull = (): unknown => {
      const value = stepValue(source);
      if (value === DONE) return DONE;
      try {
        return mapper(value, index++);
      } catch (error) {
        closeAndThrow(this, error);
      }
    };
    return createHelper(pull, () => close(this));
  },

  filter(this: object, predicate: Callback): object {
    const source = openWithCallback(this, 'filter', predicate);
    let index = 0;
    const pull = (): unknown => {
      for (let value; (value = stepValue(source)) !== DONE;) {
        try {
          if (predicate(value, index++)) return value;
        } catch (error) {
          closeAndThrow(this, error);
        }
      }
      return DONE;
    };
    return createHelper(pull, () => close(this));
  },

  take(this: object, limit: unknown): object {
    let remaining = checkArguments(this, 'take', () => toLimit(limit, 'take'));
    const source = getIteratorDirect(this);
    const pull = (): unknown => {
      if (remaining-- > 0) return stepValue(source);
      close(this);
      return DONE;
    };
    return createHelper(pull, () => close(this));
  },

  drop(this: object, limit: unknown): object {
    let remaining = checkArguments(this, 'drop', () => toLimit(limit, 'drop'));
    // Twice as fast as wrapping a helper of ours in a native one.
    if (hostDrop) return hostDrop.call(this, remaining) as object;
    const source = getIteratorDirect(this);
    const pull = (): unknown => {
      for (; remaining > 0; remaining--) {
        if (!step(source)) return DONE;
      }
      return stepValue(source);
    };
    return createHelper(pull, () => close(this));
  },

  flatMap(this: object, mapper: Callback): object {
    const source = openWithCallback(this, 'flatMap', mapper);
    let inner: Source | undefined;
    let index = 0;
    const pull = (): unknown => {
      for (;;) {
        const value = inner ? undefined : stepValue(source);
        if (value === DONE) return DONE;
        try {
          inner ??= getIteratorFlattenable(requireObject(mapper(value, index++), "flatMap: the callback's result"));
          const item = stepValue(inner);
          if (item !== DONE) return item;
          inner = undefined;
        } catch (error) {
          closeAndThrow(this, error);
        }
      }
    };
    return createHelper(pull, () => closeAll([source, inner]));
  },

  chunks(this: object, size: number): object {
    checkArguments(this, 'chunks', () => requireSize(size, 'chunks'));
    // Forgotten once spent, so that it is neither read nor closed after the last, short chunk.
    let source: Source | undefined = getIteratorDirect(this);
    const pull = (): unknown => {
      const chunk: unknown[] = [];
      while (source && chunk.length < size) {
        const value = stepValue(source);
        if (value === DONE) source = undefined;
        else chunk.push(value);
      }
      return chunk.length > 0 ? chunk : DONE;
    };
    return createHelper(pull, () => closeAll([source]));
  },

  windows(this: object, size: number, undersized: unknown = 'only-full'): object {
    checkArguments(this, 'windows', () => {
      requireSize(size, 'windows');
      if (undersized !== 'only-full' && undersized !== 'allow-partial') {
        throw new TypeError('windows: undersized must be "only-full" or "allow-partial"');
      }
    });
    let source: Source | undefined = getIteratorDirect(this);
    const window: unknown[] = [];
    const pull = (): unknown => {
      if (!source) return DONE;
      for (let value; (value = stepValue(source)) !== DONE;) {
        if (window.length === size) window.shift();
        if (window.push(value) === size) return window.slice();
      }
      source = undefined;
      return undersized === 'allow-partial' && window.length > 0 && window.length < size ? window : DONE;
    };
    return createHelper(pull, () => closeAll([source]));
  },
};
