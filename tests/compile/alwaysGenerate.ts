// Runs every sync chain on a generated loop from its first item, so that the same tests check both kinds of loop.
import { enableGeneratedLoops } from '../../src/compile/enable';

enableGeneratedLoops({ probe: 0, heat: 0, cost: 0 });
