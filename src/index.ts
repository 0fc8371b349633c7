export { aiter, awrap, type Aiter } from './aiter';
export { HAsyncIterator, type AsyncOperator, type AsyncPeekable, type AsyncReusable } from './HAsyncIterator';
export { HIterator, type Operator, type Peekable, type Reusable } from './HIterator';
export { iter, wrap, type Iter } from './iter';
export type * from './types';
