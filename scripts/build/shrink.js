// Does for the browser's build what a user's minifier cannot, or does not by default. Variables keep their names.
import terser from '@rollup/plugin-terser';
import { transform } from 'esbuild';
import MagicString from 'magic-string';
import ts from 'typescript';
import { internalNames, plainName } from './internalNames.js';

/** The plugins of a small build. `compile(transformers)` gives TypeScript's, whose types show what is internal. */
export function shrink(compile, entry, generator) {
  let names;
  const readTypes = (program) => {
    names = internalNames(program, entry, generator);
    return { before: [unhideMembers(names)] };
  };
  return [
    compile(readTypes),
    withoutNames(renameProperties(() => names)),
    withoutNames(simplify()),
    classesFirst,
    arrowFunctions,
  ];
}

/** Makes the `#private` members of internal classes plain, so that they are renamed like the rest. */
const unhideMembers = (names) => (context) => {
  const { factory } = context;
  const isInternal = (node) => ts.isPrivateIdentifier(node) && names.has(plainName(node));

  return function visit(node) {
    if (isInternal(node)) return factory.createIdentifier(plainName(node));
    // A plain field exists only once it is set, and an object that gains one late changes its shape.
    const isSetLate =
      ts.isPropertyDeclaration(node) &&
      isInternal(node.name) &&
      !node.initializer &&
      !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly);
    return isSetLate
      ? factory.createPropertyDeclaration(
          undefined,
          plainName(node.name),
          undefined,
          undefined,
          factory.createVoidZero(),
        )
      : ts.visitEachChild(node, visit, context);
  };
};

const renameProperties = (getNames) => ({
  name: 'rename-properties',
  renderChunk(code) {
    const mangleCache = Object.fromEntries(getNames());
    const mangleProps = new RegExp(`^(${Object.keys(mangleCache).join('|')})$`);
    return transform(code, { mangleProps, mangleCache, sourcemap: true });
  },
});

/** Functions are not inlined: that compresses worse, and would change what the engine optimises. */
const simplify = () =>
  terser({
    ecma: 2020,
    compress: {
      inline: 1,
      reduce_funcs: false,
      hoist_funs: true,
      join_vars: false,
      sequences: false,
      keep_classnames: true,
      // In CommonJS, these two exports would become nameless.
      keep_fnames: /^a?wrap$/,
    },
    mangle: false,
    format: { beautify: true, indent_level: 2 },
  });

/** A map's names would replace those of functions in a stack trace, which `core/stack.ts` reads. */
const withoutNames = (plugin) => ({
  ...plugin,
  async renderChunk(...args) {
    const { code, map } = await plugin.renderChunk.apply(this, args);
    const { names, ...rest } = typeof map === 'string' ? JSON.parse(map) : map;
    return { code, map: { ...rest, names: names.map(() => '') } };
  },
});

/** A plugin that edits each chunk, given its syntax tree. */
const editing = (name, edit) => ({
  name,
  renderChunk(code) {
    const text = new MagicString(code);
    edit(this.parse(code), text);
    return { code: text.toString(), map: text.generateMap({ hires: true }) };
  },
});

/** Gzip looks back 32 kB. This leaves the operators within that of the two public classes, which repeat their names. */
const classesFirst = editing('classes-first', ({ body }, text) => {
  const top = body.find((node) => node.type === 'FunctionDeclaration');
  const moved = new Set();
  for (const node of body.filter(({ type, start }) => type === 'ClassDeclaration' && start > top?.start)) {
    const runsCode = node.body.body.some((member) => member.computed || member.static);
    if (runsCode || (node.superClass && !moved.has(node.superClass.name))) continue;
    text.appendLeft(node.end, '\n').move(node.start, node.end, top.start);
    moved.add(node.id.name);
  }
});

/** Terser has put the declarations first in their scopes, so none is used before it is made. */
const arrowFunctions = editing('arrow-functions', function visit(node, text) {
  for (const child of Object.values(node)) if (child && typeof child === 'object') visit(child, text);
  if (node.type !== 'FunctionDeclaration' || node.generator) return;
  if (/\b(this|arguments|new\.target)\b/.test(text.original.slice(node.start, node.end))) return;
  text.overwrite(node.start, node.id.end, `const ${node.id.name} = ${node.async ? 'async ' : ''}`);
  text.appendLeft(node.body.start, '=> ').appendLeft(node.end, ';');
});
