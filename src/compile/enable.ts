import { setSyncLoops } from '../core/drivers/syncDriver';
import { setFasterSource } from '../sources/open';
import { adaptiveLoop, type Thresholds } from './adaptiveLoop';
import { directPull } from './directPull';
import { typedArraySource } from './typedArray';

/** The one switch for generated loops. Only the Node entry and `hiterator/compile` may import it. */
export function enableGeneratedLoops(thresholds?: Thresholds): void {
  const loop = adaptiveLoop(thresholds);
  setSyncLoops(loop.run, directPull(loop));
  setFasterSource(typedArraySource);
}
