// The files that workloads read and write, in .cache.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { numbers } from './inputs.js';

const FOLDER = fileURLToPath(new URL('../.cache/', import.meta.url));
const EVENT_BYTES = 250;

function fileOf(name, lineCount, line) {
  const path = `${FOLDER}bench-${lineCount}.${name}`;
  if (!existsSync(path)) {
    mkdirSync(FOLDER, { recursive: true });
    // An interrupted run must not leave half a file for the next.
    const draft = `${path}.${process.pid}`;
    writeFileSync(draft, numbers(lineCount).map(line).join(''));
    renameSync(draft, path);
  }
  return path;
}

function logLine(n, id) {
  return `2026-01-01T00:00:00Z ${n % 10 ? 'INFO' : 'ERROR'} request ${id} took ${n % 900} ms\n`;
}

/** Its note pads it to `EVENT_BYTES`. */
function eventLine(n, id) {
  const event = {
    id,
    time: new Date(Date.UTC(2026, 0) + id * 1000).toISOString(),
    user: { name: `user-${n}`, region: `r${n % 12}` },
    isPaid: n % 3 > 0,
    price: n % 100,
    quantity: 1 + (n % 5),
    tags: ['web', `campaign-${n % 40}`],
    note: '',
  };
  event.note = ''.padEnd(EVENT_BYTES - JSON.stringify(event).length - 1, `Leave parcel ${id} at the door. `);
  return `${JSON.stringify(event)}\n`;
}

export const logFile = (lineCount) => fileOf('log', lineCount, logLine);
export const eventsFile = (lineCount) => fileOf('jsonl', lineCount, eventLine);

/** Where this process writes its result. */
export const OUTPUT = `${FOLDER}bench-output.${process.pid}`;

/** Reads a result, and deletes its file. */
export function takeContent(path) {
  const content = readFileSync(path, 'utf8');
  rmSync(path);
  return content;
}
