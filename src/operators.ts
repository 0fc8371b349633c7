// The entry `hiterator/operators`. It stands on the public API alone, as a user's own operators would.
export { expand, type ExpandOptions } from './operators/expand';
export { share, type ShareOptions } from './operators/share';
export { timeWindows, type TimeWindow, type TimeWindowsOptions } from './operators/timeWindows';
