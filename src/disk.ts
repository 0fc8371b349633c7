// The entry `hiterator/disk`. It stands on the public API, and is the only part of the package that needs Node's modules.
export type { SortOnDiskOptions } from './disk/options';
export { sortOnDisk } from './disk/sortOnDisk';
