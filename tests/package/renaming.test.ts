import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, emptyFolder, run } from './support';

const FILES = {
  'index.ts': `export { Public } from './public';`,
  'public.ts': `export class Public { publicMethod() {} #publicSecret = 0; }`,
  'generator/text.ts': 'export const text = `thing.inTemplate`, other = `const { destructured } = thing`;',
  'inside.ts': `
    interface Implemented { ownOption?: number }
    export class Thing implements Implemented {
      ownField = 0;
      #ownSecret = 0;
      inTemplate = 0;
      destructured = 0;
      byKey = 0;
      fatal = true;
      passedOn = 0;
    }
    interface Stream { ofStream: number }
    interface Settings { ofHost?: number }
    interface Listed { reflected: number }
    const settings: Settings = { ofHost: (Error as Settings).ofHost };
    const listed: Listed = { reflected: 1 };
    const untyped = { noType: 1 };
    export function use(thing: Thing, stream: Stream, loose: { passedOn: number }) {
      new TextDecoder('utf-8', { fatal: thing.fatal, ignoreBOM: true });
      return [thing['byKey'], stream.ofStream, loose.passedOn, settings, Object.keys(listed), untyped];
    }`,
};

test('the build renames only the properties that nothing outside can see', () => {
  const folder = emptyFolder();
  mkdirSync(join(folder, 'generator'));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const script = `
    import ts from 'typescript';
    import { internalNames } from './scripts/build/internalNames.js';
    const [entry, generator, ...files] = process.argv.slice(1);
    const program = ts.createProgram(files, { strict: true, types: [] });
    const renamed = [...internalNames(program, entry, generator).keys()];
    console.log(renamed.map((key) => key.text).join(' '));`;
  const paths = ['index.ts', 'generator', ...Object.keys(FILES)].map((name) => join(folder, name));
  const renamed = run(checkout, process.execPath, '--input-type=module', '--eval', script, ...paths);
  // The class's `fatal` is declared and read once. The decoder's option of that name stays.
  expect(renamed.split(' ').sort()).toEqual([
    '#ownSecret',
    'fatal',
    'fatal',
    'inTemplate',
    'ownField',
    'ownOption',
    'thing.inTemplate',
  ]);
});
