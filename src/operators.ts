// The entry `hiterator/operators`. It stands on the public API alone, as a user's own operators would.
export {};
