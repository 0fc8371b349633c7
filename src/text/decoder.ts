import { checkHost } from '../core/kit/checks';
import { findSignature } from './signatures';

const NO_BYTES = new Uint8Array();

/** Decodes bytes into text, wherever the chunks are split. It keeps a byte-order mark as U+FEFF. */
export class Decoder {
  /** Why decoding failed. The text that was returned last is everything before the bad bytes. */
  problem: string | undefined;
  /** Chosen from the first bytes. */
  encoding: string | undefined;
  /** Bytes held for the next chunk: the start of a signature or of a character. */
  #held = NO_BYTES;
  #decoder!: TextDecoder;
  /** Runs one chunk behind. A decoder that throws loses its state, so this one is needed to find the bad byte. */
  #trailingDecoder!: TextDecoder;
  /**
   * Node sizes its output from the chunk alone. It throws if a short chunk breaks a longer sequence, as in gb18030,
   * even when told to replace. After that, the trailing decoder takes over and is given no short chunks.
   */
  #avoidsShortChunks = false;

  constructor(
    readonly fallback: string,
    readonly fatal: boolean,
  ) {}

  decode(chunk: Uint8Array = NO_BYTES, isLast = true): string {
    let bytes = chunk;
    if (this.#held.length > 0) {
      bytes = new Uint8Array(this.#held.length + chunk.length);
      bytes.set(this.#held);
      bytes.set(chunk, this.#held.length);
    }
    if (!this.encoding) this.#chooseEncoding(bytes, isLast);

    const length = isLast ? bytes.length : this.#readyLength(bytes);
    // This is a copy, since a source may fill the same buffer again.
    this.#held = length < bytes.length ? new Uint8Array(bytes.subarray(length)) : NO_BYTES;
    return this.encoding ? this.#toText(bytes.subarray(0, length), isLast) : '';
  }

  /** Leaves the encoding unset while the bytes could still become a signature, or if they are not text. */
  #chooseEncoding(bytes: Uint8Array, isLast: boolean): void {
    const signature = bytes.length > 0 && findSignature(bytes, isLast);
    if (!signature) return;
    this.problem = signature.problem;
    if (this.problem) return;
    checkHost(undefined, 'lines', 'TextDecoder');
    this.encoding = signature.marks ?? this.fallback;
    const options = { fatal: this.fatal, ignoreBOM: true };
    this.#decoder = new TextDecoder(this.encoding, options);
    this.#trailingDecoder = new TextDecoder(this.encoding, options);
  }

  /** How many of the bytes to decode now. The rest wait for the next chunk. */
  #readyLength(bytes: Uint8Array): number {
    if (this.encoding === 'utf-8') return wholeCharacters(bytes);
    return !this.encoding || (this.#avoidsShortChunks && bytes.length < 3) ? 0 : bytes.length;
  }

  #toText(bytes: Uint8Array, isLast: boolean): string {
    if (this.#avoidsShortChunks) return this.#decoder.decode(bytes, { stream: !isLast });
    // Decoding whole UTF-8 characters is much faster than the decoder's streaming mode.
    const stream = this.encoding !== 'utf-8';
    try {
      // The end is a call of its own: Node 20 reads windows-1252 as Latin-1 unless it is streaming.
      const text = this.#decoder.decode(bytes, { stream }) + (isLast ? this.#decoder.decode() : '');
      if (stream) this.#trailingDecoder.decode(bytes, { stream });
      return text;
    } catch {
      if (this.fatal) {
        this.problem = `is not valid ${this.encoding}: set the encoding option, or invalid: 'replace'`;
        return validStart(this.#trailingDecoder, bytes);
      }
      this.#avoidsShortChunks = true;
      this.#decoder = this.#trailingDecoder;
      return this.decode(bytes, isLast);
    }
  }
}

/** The length of `bytes` without a UTF-8 character that is cut off at the end. */
function wholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    // A character's first byte has as many leading ones as the character has bytes.
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function validStart(decoder: TextDecoder, bytes: Uint8Array): string {
  let text = '';
  try {
    for (let at = 0; at < bytes.length; at++) text += decoder.decode(bytes.subarray(at, at + 1), { stream: true });
  } catch {
    // The bad byte is found, and `text` is what came before it.
  }
  return text;
}
