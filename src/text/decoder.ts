const NO_BYTES = new Uint8Array();

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Turns bytes, cut anywhere, into text. It keeps a byte-order mark as U+FEFF. */
export class Decoder {
  /** Invalid bytes were met. The text given last is all that came before them. */
  hasFailed = false;
  /** Settled by the first bytes. */
  encoding: string | undefined;
  /** The start of a mark or of a UTF-8 character. */
  #held = NO_BYTES;
  #decoder!: TextDecoder;
  /** Runs one chunk behind. A decoder that throws forgets its state, so it takes this one to find the bad byte. */
  #witness!: TextDecoder;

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

    // Decoding whole UTF-8 characters is much faster than the decoder's streaming mode.
    const stream = this.encoding !== 'utf-8';
    let length = bytes.length;
    if (!this.encoding) length = 0;
    else if (!stream && !isLast) length = wholeCharacters(bytes);
    // This is a copy, since a source may fill the same buffer again.
    this.#held = length < bytes.length ? new Uint8Array(bytes.subarray(length)) : NO_BYTES;
    return this.encoding ? this.#toText(bytes.subarray(0, length), stream, isLast) : '';
  }

  /** Leaves the encoding unset while the bytes could still become a mark. */
  #chooseEncoding(bytes: Uint8Array, isLast: boolean): void {
    const match = MARKS.find(([, mark]) => mark.every((byte, at) => at >= bytes.length || byte === bytes[at]));
    const isPartial = match && bytes.length < match[1].length;
    if (bytes.length === 0 || (isPartial && !isLast)) return;
    this.encoding = match && !isPartial ? match[0] : this.fallback;
    const options = { fatal: this.fatal, ignoreBOM: true };
    this.#decoder = new TextDecoder(this.encoding, options);
    this.#witness = new TextDecoder(this.encoding, options);
  }

  #toText(bytes: Uint8Array, stream: boolean, isLast: boolean): string {
    try {
      // The end is a call of its own: Node 20 reads windows-1252 as Latin-1 unless it is streaming.
      const text = this.#decoder.decode(bytes, { stream }) + (isLast ? this.#decoder.decode() : '');
      if (stream && this.fatal) this.#witness.decode(bytes, { stream });
      return text;
    } catch {
      this.hasFailed = true;
      return validStart(this.#witness, bytes);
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
