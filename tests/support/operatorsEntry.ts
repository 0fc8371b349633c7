// `hiterator/operators`, from source. It imports 'hiterator' by name, which would be the build, with classes of its own.
jest.doMock('hiterator', () => require('../../src'), { virtual: true });
export const operatorsEntry: Record<string, (...args: any[]) => any> = require('../../src/operators');
jest.dontMock('hiterator');

export const { expand, share, timeWindows } = operatorsEntry;
