// `hiterator/compile` is imported for its effect alone.
export {};
