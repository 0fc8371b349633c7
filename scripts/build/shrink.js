// Does for the browser's build what a user's minifier cannot, or does not by default. Variables keep their names.
import terser from '@rollup/plugin-terser';
import MagicString from 'magic-string';
import { inListedOrder, movable } from './order.js';
import { transformers } from './transformers.js';

/** The plugins of a small build. `compile(transformers)` gives TypeScript's, whose types show what is internal. */
export function shrink(compile, entry, generator) {
  return [
    compile((program) => transformers(program, entry, generator)),
    simplify(),
    arrowFunctions,
    // Terser can do more with arrows.
    simplify(),
    reorder,
  ];
}

/** Functions are not inlined: that compresses worse, and would change what the engine optimises. */
const simplify = () =>
  terser({
    ecma: 2020,
    compress: {
      inline: 1,
      reduce_funcs: false,
      hoist_funs: true,
      join_vars: false,
      passes: 2,
      keep_classnames: true,
      // In CommonJS, these two exports would become nameless.
      top_retain: ['wrap', 'awrap'],
    },
    mangle: false,
    format: { beautify: true, indent_level: 2 },
  });

/** A plugin that edits each chunk, given its syntax tree. */
const editing = (name, edit) => ({
  name,
  renderChunk(code) {
    const text = new MagicString(`${code}\n`);
    edit(this.parse(code), text);
    return { code: text.toString(), map: text.generateMap({ hires: true }) };
  },
});

/** Terser has put the declarations first in their scopes, so none is used before it is made. */
const arrowFunctions = editing('arrow-functions', function visit(node, text) {
  for (const child of Object.values(node)) if (child && typeof child === 'object') visit(child, text);
  if (node.type !== 'FunctionDeclaration' || node.generator) return;
  if (/\b(this|arguments|new\.target)\b/.test(text.original.slice(node.start, node.end))) return;
  text.overwrite(node.start, node.id.end, `const ${node.id.name} = ${node.async ? 'async ' : ''}`);
  text.appendLeft(node.body.start, '=> ').appendLeft(node.end, ';');
});

const reorder = editing('reorder', ({ body }, text) => {
  const statements = body.filter((node) => !node.directive && node.type !== 'ImportDeclaration');
  const first = inListedOrder(movable(statements));
  for (const node of new Set([...first, ...statements])) {
    // The blank lines before a statement go with it.
    const start = body[body.indexOf(node) - 1]?.end ?? 0;
    text.move(start, node.end, text.original.length);
  }
});
