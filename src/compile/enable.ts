import { setSyncLoops } from '../core/drivers/syncDriver';
import { setFasterSource } from '../sources/open';
import { adaptiveLoop, type Thresholds } from './adaptiveLoop';
import { directPull } from './directPull';
import { typedArraySource } from './typedArray';

/** Turns generated loops on. Only the Node entry and `hiterator/compile` may import this. */
export function enableGeneratedLoops(thresholds?: Thresholds): void {
  const loop = adaptiveLoop(thresholds);
  setSyncLoops(loop.run, directPull(loop));
  setFasterSource(typedArraySource);
}
