// The entry `hiterator/compile`, by which a page whose Content Security Policy allows it opts in to generated loops.
// Under the `node` export condition they are on already, and the entry is an empty file.
import { enableGeneratedLoops } from './compile/enable';

enableGeneratedLoops();
