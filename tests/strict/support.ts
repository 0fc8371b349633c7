// `hiterator/strict` and the entries that it reaches, from source. They import 'hiterator' by name, which would be the build.
jest.doMock('hiterator', () => require('../../src'), { virtual: true });
require('../../src/strict');
export const { sortOnDisk } = require('../../src/disk');
export const { expand, share, timeWindows } = require('../../src/operators');
jest.dontMock('hiterator');
