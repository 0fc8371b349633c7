// Runs every sync chain of the built package on a generated loop from its first item.
import { AT_ONCE, enableGeneratedLoops } from './generating';

enableGeneratedLoops(AT_ONCE);
