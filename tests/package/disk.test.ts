import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { gitUrl } from './gitUrl';
import { emptyFolder, projectWith, run, tarball, tool } from './support';

const RUNTIMES = [
  { engine: 'node20', args: [] },
  { engine: 'node26', args: [] },
  { engine: 'bun', args: [] },
  { engine: 'deno', args: ['run', '--allow-read', '--allow-write', '--node-modules-dir=manual'] },
];

/** It is copied as text, so it sees no closure. */
async function report({ aiter, iter, HAsyncIterator }, { sortOnDisk }, assert, directory) {
  const sort = (items, options = {}) => aiter(items).pipe(sortOnDisk({ memory: 2000, directory, ...options }));
  const failureOf = (chain) => chain.count().catch((error) => error.code ?? error.name);
  const rows = iter
    .range(3000)
    .map((n) => ({ id: BigInt((n * 7919) % 100), at: new Date(n), tags: new Map([['\ud800', new Set([undefined])]]) }))
    .toArray();
  const key = (row) => row.id;
  assert.deepStrictEqual(await sort(rows, { key }).toArray(), iter(rows).sortBy(key).toArray());

  // The bytes are small views of one large buffer, which must not be stored along with each.
  const pool = Uint8Array.from({ length: 1e6 }, (_, n) => 255 - (n % 256));
  const views = iter.range(256).map((n) => Buffer.from(pool.buffer, n, 1));
  const bytes = await sort(views).toArray();
  const nested = JSON.parse('{ "__proto__": [] }');
  nested.all = [nested, new Map([[1, new Set([pool.subarray(1, 3)])]]), new DataView(pool.buffer, 2, 2), Buffer.of(1)];
  const copy = await sort([nested]).first();
  assert.deepStrictEqual(copy, nested);
  bytes.push(copy.all[2], ...copy.all[1].get(1));
  return {
    bytesInOrder: bytes.filter((view, at) => view[0] === at).length,
    storesOnlyTheViews: bytes.every((view) => view.buffer.byteLength === view.byteLength),
    sharesClasses: sortOnDisk()(aiter([])) instanceof HAsyncIterator,
    earlyExit: await sort(iter.range(5000, 0)).first(),
    instance: await failureOf(sort([new (class Point {})()])),
    badDirectory: await failureOf(sort(rows, { key, directory: `${directory}/absent` })),
  };
}

const PROGRAMS = {
  'user.mjs':
    "import * as main from 'hiterator'; import * as disk from 'hiterator/disk'; import assert from 'node:assert'; import { Buffer } from 'node:buffer';",
  'user.cjs':
    "const main = require('hiterator'), disk = require('hiterator/disk'), assert = require('node:assert'), { Buffer } = require('node:buffer');",
};

const TYPED_PROGRAM = `
  import { aiter, iter, type HAsyncIterator } from 'hiterator';
  import { sortOnDisk, type SortOnDiskOptions } from 'hiterator/disk';
  type Row = { id: number };
  const rows = aiter<Row>([]);
  export const plain: HAsyncIterator<Row> = rows.pipe(sortOnDisk());
  export const ids: HAsyncIterator<number> = rows.pipe(sortOnDisk({ key: async (row) => row.id })).map((row) => row.id);
  export const compared: HAsyncIterator<Row> = rows.pipe(sortOnDisk({ compare: (a, b) => a.id - b.id }));
  export const collated: HAsyncIterator<Row> = rows.pipe(
    sortOnDisk({ key: (row) => (row.id ? 'a' : null), compare: (a, b) => a.localeCompare(b), nulls: 'first' }),
  );
  export const coded: HAsyncIterator<Row> = rows.pipe(
    sortOnDisk({ codec: { encode: (row) => row.id, decode: (id) => ({ id }) } }),
  );
  const options: SortOnDiskOptions<Row> = { key: (row) => row.id, descending: true, memory: 1e6, directory: '.' };
  export const reused: HAsyncIterator<Row> = rows.pipe(sortOnDisk(options));
  // @ts-expect-error rows have no name
  rows.pipe(sortOnDisk({ key: (row) => row.name }));
  // @ts-expect-error it is for async chains
  iter([1]).pipe(sortOnDisk());
`;

describe.each([
  ['the tarball', () => tarball],
  ['a git URL', gitUrl],
])('hiterator/disk, installed from %s', (_, spec) => {
  let project;
  beforeAll(() => {
    project = projectWith(spec());
  });

  describe.each(Object.entries(PROGRAMS))('in %s', (file, imports) => {
    test.each(RUNTIMES)('sorts on $engine, and leaves no file', ({ engine, args }) => {
      const directory = emptyFolder();
      const call = `(${report})(main, disk, assert, ${JSON.stringify(directory)})`;
      writeFileSync(join(project, file), `${imports}\n${call}.then((seen) => console.log(JSON.stringify(seen)));`);
      expect(JSON.parse(run(project, tool(engine), ...args, file))).toEqual({
        bytesInOrder: 256,
        storesOnlyTheViews: true,
        sharesClasses: true,
        earlyExit: 1,
        instance: 'TypeError',
        badDirectory: 'ENOENT',
      });
      expect(readdirSync(directory)).toEqual([]);
    });
  });

  test('an engine that would change a Buffer refuses it, but not a Uint8Array or a Buffer as a key', () => {
    const program = `${PROGRAMS['user.mjs']}
      const sort = (items, key) => main.aiter(items).pipe(disk.sortOnDisk({ key })).join().catch(String);
      console.log(await sort([[Buffer.of(1)]]));
      console.log(await sort([Uint8Array.of(2), Uint8Array.of(1)]), await sort(['b', 'a'], Buffer.from));`;
    writeFileSync(join(project, 'buffers.mjs'), program);
    expect(run(project, tool('bun-1.3'), 'buffers.mjs')).toMatch(
      /^TypeError: .*codec.*Buffer.*into Uint8Array\n1,2 a,b$/,
    );
  });

  test('import and require give the same function, and nothing more', () => {
    const program = `import('hiterator/disk').then((imported) => {
      const required = require('hiterator/disk');
      console.log(JSON.stringify([Object.keys(imported), Object.keys(required), imported.sortOnDisk === required.sortOnDisk]));
    })`;
    expect(JSON.parse(run(project, process.execPath, '-e', program))).toEqual([['sortOnDisk'], ['sortOnDisk'], true]);
  });

  describe.each(['typescript-5.6', 'typescript-latest'])('%s', (compiler) => {
    test.each([
      ['nodenext', 'nodenext', ['typed.mts', 'typed.cts']],
      ['bundler', 'esnext', ['typed.ts']],
    ])("checks its types under %s resolution, without Node's", (moduleResolution, module, files) => {
      for (const file of files) writeFileSync(join(project, file), TYPED_PROGRAM);
      const compilerOptions = { strict: true, noEmit: true, target: 'es2022', types: [], module, moduleResolution };
      writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
      expect(run(project, tool(compiler))).toBe('');
    });
  });

  test('a bundle has it only if it is imported, and then with one copy of the classes', () => {
    function bundle(entries, platform) {
      const contents = entries.map((entry) => `export * from '${entry}';`).join('');
      const stdin = { contents, resolveDir: project };
      return buildSync({ stdin, bundle: true, platform, write: false }).outputFiles[0].text;
    }
    expect(bundle(['hiterator'], 'browser')).not.toMatch(/sortOnDisk|node:\w/);
    const both = bundle(['hiterator', 'hiterator/disk'], 'node');
    expect(both).toMatch(/sortOnDisk/);
    expect(both.match(/^\s*joinSorted\(/gm)).toHaveLength(['HIterator', 'HAsyncIterator'].length);
  });
});
