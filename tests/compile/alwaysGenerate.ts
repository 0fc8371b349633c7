// Runs every sync consumer on a generated loop from its first item, so that the same tests check both kinds of loop.
import { adaptiveLoop } from '../../src/compile/adaptiveLoop';
import { setConsumerLoop } from '../../src/core/syncDriver';

setConsumerLoop(adaptiveLoop({ probe: 0, heat: 0, cost: 0 }));
