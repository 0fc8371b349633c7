import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../../..');

export interface Documented {
  /** As a user writes it: `map`, `HIterator.from`, `new HIterator`, `iter` or `iter.range`. */
  name: string;
  summary: string;
  params: { name: string; text: string }[];
  returns?: string;
  throws: string[];
  example?: string;
}

export interface Member extends Documented {
  /** The export that it belongs to. */
  owner: string;
  /** As the reference shows them, without the member's name. */
  signatures: string[];
  /** The parameters of all its overloads. */
  parameters: { name: string; isOptional: boolean }[];
}

interface PublicApi {
  /** The functions and methods of the main entry. */
  members: Member[];
  /** The functions of `hiterator/disk` and `hiterator/operators`. */
  addOns: Member[];
  /** `redeclared` names the inherited methods that return the subclass. They keep their parent's comments. */
  classes: (Documented & { redeclared: string[] })[];
}

export const { members, addOns, classes }: PublicApi = JSON.parse(
  execFileSync(process.execPath, [join(ROOT, 'scripts/reference.js'), '--json'], { encoding: 'utf8' }),
);
