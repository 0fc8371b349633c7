const BLOCK_SIZE = 32;

/** Gathers values in small arrays. One long array would be copied again and again as it grew. */
export class Blocks {
  private readonly blocks: unknown[][] = [];
  private last: unknown[] = [];
  private filled = BLOCK_SIZE;

  push(value: unknown): void {
    if (this.filled === BLOCK_SIZE) {
      this.blocks.push((this.last = new Array(BLOCK_SIZE)));
      this.filled = 0;
    }
    this.last[this.filled++] = value;
  }

  /** Ends the gathering. */
  finish(): unknown[][] {
    this.last.length = this.filled;
    this.last = [];
    return this.blocks;
  }
}

/** Moves the values of `blocks` into one array. */
export function drainBlocks(blocks: unknown[][]): unknown[] {
  if (blocks.length === 1) return blocks.pop()!;
  const values = new Array(blocks.reduce((count, block) => count + block.length, 0));
  let count = 0;
  for (const block of blocks) for (let at = 0; at < block.length; at++) values[count++] = block[at];
  blocks.length = 0;
  return values;
}
