// The entry for the `node` export condition. Browsers report even a caught `new Function` as a Content Security
// Policy violation, so their build must not contain the loop generator.
import { enableGeneratedLoops } from './compile/enable';

enableGeneratedLoops();

export * from './index';
