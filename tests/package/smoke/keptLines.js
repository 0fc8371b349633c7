// Keeps one line of each chunk, and prints what share of the text that was read is still in memory.
import { Buffer } from 'node:buffer';
import process from 'node:process';
import { iter } from 'hiterator';

const CHUNKS = 4000;
const KINDS = ['x'.repeat(60), 'x'.repeat(600), 'é€'.repeat(30)];
const chunks = KINDS.map((line) => Buffer.from(`${line}\n`.repeat(60_000 / Buffer.byteLength(line))));

let bytes = 0;
const kept = iter
  .range(CHUNKS)
  .map((n) => chunks[n % chunks.length])
  .tap((chunk) => (bytes += chunk.length))
  .flatMap((chunk) => iter([chunk]).lines().toArray().slice(5, 6))
  .toArray();

if (globalThis.Bun) globalThis.Bun.gc(true);
else globalThis.gc();
const { heapUsed, external } = process.memoryUsage();
console.log(JSON.stringify({ share: (heapUsed + external) / bytes, lines: kept.length }));
