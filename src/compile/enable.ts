import { setConsumerLoop } from '../core/syncDriver';
import { adaptiveLoop } from './adaptiveLoop';

/** The one switch for generated loops. Only the Node entry and `hiterator/compile` may import it. */
export function enableGeneratedLoops(): void {
  setConsumerLoop(adaptiveLoop());
}
