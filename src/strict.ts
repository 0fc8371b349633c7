// The entry `hiterator/strict`, which turns likely mistakes into errors. It wraps the public methods, so the main entry
// has none of its code.
import { aiter, HAsyncIterator, HIterator, iter } from 'hiterator';
import { STRICT_OPTIONS } from './strict/hook';
import { checkedOptions } from './strict/arguments';
import { guardMethods, guardSources } from './strict/guards';

// Under Node, `import` and `require` each have a copy of this file, and share the classes.
if (!(STRICT_OPTIONS in aiter)) {
  Object.defineProperty(aiter, STRICT_OPTIONS, { value: checkedOptions });
  guardMethods(HIterator.prototype, false);
  guardMethods(HAsyncIterator.prototype, true);
  guardSources(iter);
  guardSources(aiter);
}
