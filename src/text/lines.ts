import { DONE } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';
import { checkChoice, checkLimit, checkOptions, reject } from '../core/kit/checks';
import type { LinesOptions } from '../types';
import { Decoder } from './decoder';
import { Splitter } from './splitter';

/** A larger chunk is split a piece at a time, which bounds the memory in use and the search for a bad byte. */
const PIECE_SIZE = 2 ** 16;

export function lines(input: Stage, options: LinesOptions = {}): Stage {
  checkOptions(input, 'lines', options);
  const { encoding = 'utf-8', invalid = 'error', maxLineLength = 2 ** 26, separator } = options;
  checkChoice(input, 'lines', 'invalid', invalid, ['error', 'replace']);
  checkLimit(input, 'lines', 'maxLineLength', maxLineLength);
  if (separator !== undefined && (typeof separator !== 'string' || separator === '')) {
    reject(input, separator === '' ? RangeError : TypeError, 'lines', 'separator to be a non-empty string', separator);
  }
  const decoder = new Decoder(canonicalName(input, encoding), invalid === 'error');
  const splitter = new Splitter(maxLineLength, separator);
  return addStep(input, (chunk, _, stage) => stage.emit(linesOf(toChunk(chunk), false, decoder, splitter))).withFlush(
    () => linesOf('', true, decoder, splitter),
  );
}

function canonicalName(input: Stage, label: string): string {
  // Strings need no decoder, so its absence is an error only when bytes come.
  if (typeof TextDecoder === 'undefined') return label;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return reject(input, RangeError, 'lines', 'encoding to be a TextDecoder label', label);
  }
}

function toChunk(chunk: unknown): string | Uint8Array {
  if (typeof chunk === 'string') return chunk;
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  // `instanceof` would miss a buffer from another realm.
  if (/ArrayBuffer/.test({}.toString.call(chunk))) return new Uint8Array(chunk as ArrayBuffer);
  return reject(undefined, TypeError, 'lines', 'each chunk to be a string or bytes', chunk);
}

/** Copies a line. A substring is a view that keeps its whole chunk alive, but two joined parts are copied when read. */
function detached(line: string): string {
  const first = line.slice(0, 1);
  const joined = first + line.slice(1);
  // Both reads are needed: V8 can run `charCodeAt` without copying, and JavaScriptCore can run `indexOf`.
  const isCopied = joined.charCodeAt(0) >= 0 && joined.indexOf(first) === 0;
  return isCopied ? joined : line;
}

/** Yields the lines that one chunk completes. */
function linesOf(chunk: string | Uint8Array, isLast: boolean, decoder: Decoder, splitter: Splitter): Source {
  const isText = typeof chunk === 'string';
  /** How much of the chunk has been split. */
  let offset = 0;
  let ready: string[] = [];
  let position = 0;

  function splitPiece(): void {
    const from = offset;
    offset += PIECE_SIZE;
    // Flush the decoder before a string or the end, since neither can complete a partial character.
    let text = isText ? decoder.decode() : decoder.decode(chunk.subarray(from, offset), false);
    if (isText && !decoder.problem) text += chunk.slice(from, offset);

    ready = splitter.split(text, isLast && !decoder.problem, decoder.fatal && decoder.encoding === 'utf-8');
    position = 0;
    if (decoder.problem) splitter.fail(TypeError, decoder.problem);
  }

  function read(): unknown {
    while (position === ready.length) {
      if (splitter.error) throw splitter.error;
      if (offset >= chunk.length) return DONE;
      splitPiece();
    }
    return detached(ready[position++]);
  }

  if (isLast) splitPiece();
  return { read };
}
