import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../../..');

export interface Documented {
  /** As a user writes it: `map`, `HIterator.from`, `new HIterator`, `iter` or `iter.range`. */
  name: string;
  summary: string;
  example?: string;
}

export interface Member extends Documented {
  /** The export that it belongs to. */
  owner: string;
}

/** Every public function and method, and the two classes, with their doc comments. */
export const { members, classes }: { members: Member[]; classes: Documented[] } = JSON.parse(
  execFileSync(process.execPath, [join(ROOT, 'scripts/reference.js'), '--json'], { encoding: 'utf8' }),
);
