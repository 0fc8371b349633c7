// Improves order.json by trial and error, from the build in dist. It takes a minute or two; build again afterwards.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { parseAst } from 'rollup/parseAst';
import { movable, nameOf, ORDER_FILE } from './order.js';

const ROUNDS = 8;
const TRIALS = 3000;
const SNIPPET_LENGTH = 7;

const readBuilt = (name) => readFileSync(new URL(`../../dist/${name}`, import.meta.url), 'utf8');
const EXPORTS = /^export \{[^}]*\}/m;

// What a bundle of the main entry holds.
const code = readBuilt('library.js').replace(EXPORTS, readBuilt('index.js').match(EXPORTS)[0]);
const declarations = movable(parseAst(code).body);
const rest = code.slice(declarations.at(-1).end);
let parts = declarations.map((node) => ({
  name: nameOf(node),
  base: node.superClass?.name,
  source: code.slice(node.start, node.end),
}));

const random = (count) => Math.floor(Math.random() * count);

/** Gives each part its minified text, and returns that of the rest. The short names depend on the order. */
function minify() {
  const contents = parts.map(({ source }) => source).join('\n') + rest;
  const options = { bundle: true, treeShaking: false, minify: true, format: 'esm', write: false };
  const { text } = buildSync({ stdin: { contents }, ...options }).outputFiles[0];
  const nodes = parseAst(text).body.flatMap((node) => node.declarations ?? node);
  parts.forEach((part, at) => (part.text = text.slice(nodes[at].start, nodes[at].end)));
  return text.slice(nodes[parts.length].start);
}

/** Moves a few parts next to one that has some of the same text. */
function withOneMove() {
  const order = [...parts];
  const moved = order.splice(random(order.length), 1 + random(1 + random(5)));
  const from = random(moved[0].text.length);
  const snippet = moved[0].text.slice(from, from + SNIPPET_LENGTH);
  const similar = order.filter(({ text }) => text.includes(snippet));
  order.splice(order.indexOf(similar[random(similar.length)]) + random(2), 0, ...moved);
  const isValid = order.every(({ base }, at) => !base || order.findIndex(({ name }) => name === base) < at);
  return similar.length > 0 && isValid ? order : withOneMove();
}

for (let round = 1; round <= ROUNDS; round++) {
  const tail = minify();
  const sizeOf = (order) => gzipSync(order.map(({ text }) => text).join() + tail, { level: 9 }).length;
  let best = sizeOf(parts);
  console.log(`Round ${round} of ${ROUNDS} starts from ${best} bytes`);
  for (let trial = 0; trial < TRIALS; trial++) {
    const order = withOneMove();
    const size = sizeOf(order);
    // Early rounds accept a small loss, to get out of a dead end.
    if (size <= best + (round <= ROUNDS / 2 && random(4) === 0 ? 1 : 0)) [parts, best] = [order, size];
  }
  writeFileSync(
    ORDER_FILE,
    `${JSON.stringify(
      parts.map(({ name }) => name),
      null,
      2,
    )}\n`,
  );
}
