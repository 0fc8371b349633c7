// The entry for the `node` export condition. Browsers report even a caught `new Function` as a Content Security
// Policy violation, so their build must not contain the loop generator.
import { adaptiveLoop } from './compile/adaptiveLoop';
import { setConsumerLoop } from './core/syncDriver';

setConsumerLoop(adaptiveLoop());

export * from './index';
