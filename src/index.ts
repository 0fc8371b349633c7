export { aiter, awrap } from './aiter';
export { HAsyncChain } from './chains/HAsyncChain';
export { HChain } from './chains/HChain';
export { tuple } from './collections/tuple';
export { HAsyncIterator, type AsyncOperator, type AsyncPeekable, type AsyncReusable } from './HAsyncIterator';
export { HIterator, type Operator, type Peekable, type Reusable } from './HIterator';
export { iter, wrap } from './iter';
export type {
  AsyncFlat,
  AsyncItemOf,
  AsyncSource,
  CallbackOptions,
  ChannelWriter,
  ConcurrencyOptions,
  Flat,
  ItemOf,
  IteratorOrIterable,
  Joined,
  Limiter,
  LinesOptions,
  Positioned,
  ProgressReport,
  RetryOptions,
  Settled,
  Visit,
} from './types';
