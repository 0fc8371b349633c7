// Cases for after the polyfill has loaded, in a program whose generators are the engine's own.
import { letters, tracked } from './sources.js';

export default {
  'generators inherit the helpers': [
    async () => [tracked([]).drop(1).next().value, await letters().drop(1).toArray()],
    [1, ['b', 'c']],
  ],
};
