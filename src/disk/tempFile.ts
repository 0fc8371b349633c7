import { randomUUID } from 'node:crypto';
import { close, openSync, read, unlink, unlinkSync, write } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { noop } from '../core/base/values';

const OWNER_ONLY = 0o600;

/** `fs.read` or `fs.write`. */
type Transfer = (
  descriptor: number,
  bytes: Uint8Array,
  offset: number,
  length: number,
  position: number,
  callback: (error: Error | null, count: number) => void,
) => void;

/** A file with no name, which the system frees when it is closed or the process dies. It does one thing at a time. */
export class TempFile {
  readonly #descriptor: number;
  /** Set only if the system would not unlink the file while it is open. */
  readonly #pathToRemove: string | undefined;
  #latestTransfer: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  /** It does not wait between making the file and unlinking it, since a kill in that time would leave it behind. */
  constructor(directory: string) {
    const path = join(directory, `hiterator-${randomUUID()}`);
    this.#descriptor = openSync(path, 'wx+', OWNER_ONLY);
    try {
      unlinkSync(path);
    } catch {
      this.#pathToRemove = path;
    }
  }

  read(bytes: Uint8Array, position: number): Promise<void> {
    return this.#transferAll(read, bytes, position);
  }

  write(bytes: Uint8Array, position: number): Promise<void> {
    return this.#transferAll(write, bytes, position);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#release());
  }

  async #release(): Promise<void> {
    // Once the descriptor is closed, its number may be given to another file.
    await this.#latestTransfer.catch(noop);
    try {
      await promisify(close)(this.#descriptor);
    } finally {
      if (this.#pathToRemove) await promisify(unlink)(this.#pathToRemove);
    }
  }

  /** One call of the system may do only a part, as when the disk is nearly full. */
  async #transferAll(transfer: Transfer, bytes: Uint8Array, position: number): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      if (this.#closing) throw new Error('sortOnDisk: its temporary file is closed');
      const part = new Promise<number>((resolve, reject) => {
        transfer(this.#descriptor, bytes, done, bytes.length - done, position + done, (error, count) =>
          error ? reject(error) : resolve(count),
        );
      });
      this.#latestTransfer = part;
      const count = await part;
      if (count === 0) throw new Error('sortOnDisk: its temporary file was cut short');
      done += count;
    }
  }
}
