import { Buffer } from 'node:buffer';
import { tmpdir } from 'node:os';
import type { Block } from './column';
import { TempFile } from './tempFile';

/** Blocks whose items are in order: a stretch of the file, and then those that have not been written. */
export interface Run {
  start: number;
  end: number;
  unwritten: Uint8Array[];
  /** The weight of its heaviest block. */
  heaviest: number;
}

/** In the file, each block follows its length, which takes this many bytes. */
const PREFIX = 6;
/** What it costs to hold a block, beside its bytes. */
const BLOCK_OVERHEAD = 256;
const WRITE_SIZE = 2 ** 20;

/** Keeps runs in memory while they fit in `memory` bytes, and from then on in one file, however many there are. */
export class RunStore {
  readonly runs: Run[] = [];
  #file: TempFile | undefined;
  #fileSize = 0;
  /** The runs before this one are wholly in the file. */
  #firstUnwritten = 0;
  #unwrittenSize = 0;

  constructor(
    readonly memory: number,
    readonly directory: string | undefined,
  ) {}

  get hasFile(): boolean {
    return this.#file !== undefined;
  }

  startRun(): void {
    this.runs.push({ start: 0, end: 0, unwritten: [], heaviest: 0 });
  }

  /** Adds a block to the latest run. */
  add({ bytes, weight }: Block): Promise<void> | undefined {
    const run = this.runs.at(-1)!;
    run.unwritten.push(bytes);
    run.heaviest = Math.max(run.heaviest, weight);
    this.#unwrittenSize += bytes.length + BLOCK_OVERHEAD;
    const room = this.#file ? Math.min(this.memory, WRITE_SIZE) : this.memory;
    return this.#unwrittenSize > room ? this.#flush() : undefined;
  }

  async *blocksOf({ start, end, unwritten }: Run): AsyncGenerator<Uint8Array> {
    // Each read takes a block together with the length of the next.
    for (let position = start, length = 0; position < end;) {
      const bytes = Buffer.allocUnsafeSlow(Math.min(length + PREFIX, end - position));
      await this.#file!.read(bytes, position);
      position += bytes.length;
      const block = bytes.subarray(0, length);
      if (position < end) length = bytes.readUIntLE(length, PREFIX);
      if (block.length > 0) yield block;
    }
    yield* unwritten;
  }

  close(): Promise<void> | undefined {
    this.runs.length = 0;
    return this.#file?.close();
  }

  async #flush(): Promise<void> {
    const file = (this.#file ??= new TempFile(this.directory ?? tmpdir()));
    for (const run of this.runs.slice(this.#firstUnwritten)) {
      if (run.start === run.end) run.start = run.end = this.#fileSize;
      const bytes = Buffer.concat(run.unwritten.splice(0).flatMap((block) => [prefixOf(block), block]));
      await file.write(bytes, this.#fileSize);
      run.end += bytes.length;
      this.#fileSize += bytes.length;
    }
    this.#firstUnwritten = this.runs.length - 1;
    this.#unwrittenSize = 0;
  }
}

function prefixOf(block: Uint8Array): Buffer {
  const prefix = Buffer.alloc(PREFIX);
  prefix.writeUIntLE(block.length, 0, PREFIX);
  return prefix;
}
