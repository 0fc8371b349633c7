// What the host adds to the language. Small engines lack much of it, so nothing here is looked up before it is needed.

type HostGlobal = 'AbortController' | 'ReadableStream' | 'TextDecoder' | 'setTimeout';

/** Gives a global, or says which method cannot work without it. */
export function hostGlobal<Name extends HostGlobal>(method: string, name: Name): (typeof globalThis)[Name] {
  const value = globalThis[name];
  if (value === undefined) throw new TypeError(`${method}: needs ${name}, which this engine lacks`);
  return value;
}

/** Milliseconds on a steady clock, where there is one. */
export function now(): number {
  return typeof performance === 'undefined' ? Date.now() : performance.now();
}
