// What the cases are written over. They are compiled and never run.
import type { HAsyncIterator, HIterator } from 'hiterator';

export interface Cat {
  kind: 'cat';
  name: string;
}
export interface Dog {
  kind: 'dog';
  name: string;
}
export type Pet = Cat | Dog;
export type Tree = number | Tree[];
export type Json = string | number | null | Json[] | { [key: string]: Json };
export type Outcome<T> = { status: 'fulfilled'; value: T } | { status: 'rejected'; reason: unknown };

export declare function isCat(pet: Pet): pet is Cat;
export declare function chainOf<T>(): HIterator<T>;
export declare function asyncChainOf<T>(): HAsyncIterator<T>;
export declare function valueOf<T>(): T;

export declare const generator: Generator<number, 'end', boolean>;
export declare const asyncGenerator: AsyncGenerator<number, 'end', boolean>;
