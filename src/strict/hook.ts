// An exported function cannot be wrapped, so the other entries offer their options to the strict one.
import { aiter } from 'hiterator';

export const STRICT_OPTIONS = Symbol.for('hiterator.strictOptions');

type Hook = <Options>(method: string, options: Options) => Options;

/** The options as they are, or checked and with their callbacks watched if `hiterator/strict` has been imported. */
export function strictOptions<Options>(method: string, options: Options): Options {
  return (aiter as { [STRICT_OPTIONS]?: Hook })[STRICT_OPTIONS]?.(method, options) ?? options;
}
