// The entry for engines with a console.
import 'hiterator/polyfill';
import { cases, runCases } from './cases.js';

console.log(JSON.stringify(await runCases(cases)));
