// Generates docs/reference.md from the doc comments in src/, as the TypeScript compiler reads them.
//   node scripts/reference.js           writes the page
//   node scripts/reference.js --check   fails if the page is stale
//   node scripts/reference.js --json    prints the documented members of the main entry, for the tests
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const PAGE = new URL('../docs/reference.md', import.meta.url);
const FILES = [
  'iter',
  'aiter',
  'collections/tuple',
  'HIterator',
  'HAsyncIterator',
  'chains/HChain',
  'chains/HAsyncChain',
  'types/index',
  'types/options',
  'types/asyncOptions',
  'disk/sortOnDisk',
  'disk/options',
];
const TASKS = [
  'Create',
  'Transform',
  'Select',
  'Group and order',
  'Combine',
  'Control',
  'Concurrency and time',
  'Collect',
  'Summarise',
  'Search',
  'Compare',
  'Iterator protocol',
];

const INTRODUCTION = `# Reference

<!-- Generated from the doc comments in src/ by \`npm run docs\`. -->

A method is on both \`HIterator\` and \`HAsyncIterator\` unless its entry says otherwise. The examples assume
\`import { iter, aiter, wrap, awrap, tuple, HIterator, HAsyncIterator, HChain, HAsyncChain } from 'hiterator'\`.

- Callbacks get \`(value, index)\` and reducers \`(accumulator, value, index)\`. \`key\`, \`compare\` and \`isSame\` get values only.
- On an async chain every callback but \`compare\` may return a promise, and a method that gives a result gives a promise.
- A bad argument is a \`TypeError\` or a \`RangeError\` at the call, and [closes the chain](closing.md).
- A method with no "Memory" line uses constant memory.
- A \`Set\` or \`Map\` that a method keeps for itself is limited only by memory. One that it returns has the engine's limit,
  \`2 ** 24\` entries in V8, past which the method fails with a \`RangeError\`.`;

// Reading

function statementsOf(name) {
  const text = readFileSync(new URL(`../src/${name}.ts`, import.meta.url), 'utf8');
  return [...ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true).statements];
}

const exportsOf = (entry) =>
  statementsOf(entry).flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => name.text));
const statements = FILES.flatMap(statementsOf);
const diskNames = exportsOf('disk');
const exportedNames = [...exportsOf('index'), ...diskNames];

function readComment(node) {
  const comment = ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc);
  const tag = (name) => ts.getTextOfJSDocComment(comment?.tags?.find((tag) => tag.tagName.text === name)?.comment);
  const text = (ts.getTextOfJSDocComment(comment?.comment) ?? '').replace(/\s+/g, ' ');
  const [summary, memory] = text.split(' Memory: ');
  return { summary, memory, example: tag('example'), task: tag('category') };
}

function isPublic(member) {
  if (ts.isClassStaticBlockDeclaration(member) || (member.name && ts.isPrivateIdentifier(member.name))) return false;
  return !ts.getJSDocTags(member).some((tag) => tag.tagName.text === 'internal');
}

/** How a user writes a member: `map`, `HIterator.from`, `new HIterator`, `iter` or `iter.range`. */
function nameOf(owner, member) {
  if (ts.isConstructorDeclaration(member)) return `new ${owner}`;
  if (ts.isCallSignatureDeclaration(member) || ts.isFunctionDeclaration(member)) return owner;
  const name = member.name
    .getText()
    .replace('ASYNC_DISPOSE', 'Symbol.asyncDispose')
    .replace('DISPOSE', 'Symbol.dispose');
  const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
  return ts.isClassDeclaration(member.parent) && !isStatic ? name : `${owner}.${name}`;
}

/** Each signature of an export, be it a function, a class or a constant of a named type. */
function signaturesOf(owner) {
  return statements.flatMap((statement) => {
    if (ts.isFunctionDeclaration(statement)) return statement.name.text === owner ? [statement] : [];
    if (ts.isClassDeclaration(statement))
      return statement.name.text === owner ? statement.members.filter(isPublic) : [];
    const isItsType =
      ts.isTypeAliasDeclaration(statement) && statement.name.text === owner[0].toUpperCase() + owner.slice(1);
    return isItsType && statement.name.text !== owner ? [...statement.type.members] : [];
  });
}

/** Parameters that are there for the compiler, and that no caller passes. */
const TYPES_ONLY = ['this', 'none'];

/** The ways to call a member, without those that a longer one covers. */
function callsOf(name, signatures) {
  const overloads = signatures.length > 1 ? signatures.filter((signature) => !signature.body) : signatures;
  const lists = overloads.map(({ parameters }) =>
    parameters.filter((parameter) => !TYPES_ONLY.includes(parameter.name.text)),
  );
  const names = (list) => list.map((parameter) => parameter.name.text);
  const startsWith = (list, start) => names(start).every((name, at) => names(list)[at] === name);
  const variadic = lists.find((list) => list[0]?.dotDotDotToken);
  const longest = lists.filter((list) => !lists.some((other) => other.length > list.length && startsWith(other, list)));
  const calls = (variadic ? [variadic] : longest).map((list) => {
    const covered = lists.filter((other) => startsWith(list, other));
    const isOptional = (at) => covered.some((other) => !other[at] || other[at].questionToken || other[at].initializer);
    const parameters = list.map(({ name, dotDotDotToken }, at) =>
      dotDotDotToken ? `...${name.text}` : name.text + (isOptional(at) ? '?' : ''),
    );
    return `${name}(${parameters.join(', ')})`;
  });
  return [...new Set(calls)];
}

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return groups;
}

const members = exportedNames.flatMap((owner) =>
  [...groupBy(signaturesOf(owner), (signature) => nameOf(owner, signature))].map(([name, signatures]) => ({
    owner,
    name,
    calls: callsOf(name, signatures),
    isAsync: /^(aiter|awrap|HAsync.*|sortOnDisk)$/.test(owner),
    ...readComment(signatures[0]),
  })),
);

const classes = statements
  .filter(ts.isClassDeclaration)
  .map((node) => ({ name: node.name.text, ...readComment(node) }));

/** A declaration as a user would write it, without the aliases and tricks that serve only the compiler. */
const plainType = (text) =>
  text
    .replace(/\{ (\w+)(\(.*\)): (.*) \}\['\1'\]/, '($2 => $3)')
    .replace(/\bAwaitable<(\w+)>/g, '$1 | Promise<$1>')
    .replace(/\bSignal\b/g, 'AbortSignal');

const types = statements
  .filter((node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
  .filter(({ name }) => exportedNames.includes(name.text) || name.text.endsWith('Options'))
  .filter(({ name }) => !classes.some((entry) => entry.name === name.text))
  .map((node) => ({
    name: node.name.text,
    parameters: node.typeParameters?.map((parameter) => parameter.name.text),
    fields: (node.members ?? node.type.members ?? [])
      .filter((field) => !ts.isComputedPropertyName(field.name))
      .map((field) => ({ text: plainType(field.getText().slice(0, -1)), ...readComment(field) })),
    ...readComment(node),
  }));

// Writing

/** The name that a member shares with its twin of the other kind. */
function entryName({ name }) {
  return name
    .replace(/^a(iter|wrap)\b/, '$1')
    .replace('HAsync', 'H')
    .replace('asyncIterator', 'iterator')
    .replace('asyncDispose', 'dispose');
}

const code = (text) => `\`${text}\``;
const sentences = (text) => text.split(/(?<=\.) (?=[A-Z`])/);
const title = (twins) => [...new Set(twins.map(({ name }) => name))].join(', ');
const anchor = (heading) =>
  `#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')}`;

function renderEntry(twins) {
  const [first, second = first] = twins;
  const isLoneMethod = twins.length === 1 && first.owner.startsWith('H') && !first.name.includes('.');
  const asyncCalls = second.calls.filter((call) => !first.calls.includes(call)).map(code);
  const asyncNotes = sentences(second.summary).filter((sentence) => !first.summary.includes(sentence));
  if (second.memory !== first.memory) asyncNotes.push(`Memory: ${second.memory}`);
  const hasAsyncPart = asyncNotes.length > 0 || asyncCalls.length > 0;
  // The braces keep the names of one example from the other.
  const declaresNames = /^const /m.test(first.example) && /^const /m.test(second.example);
  const examples = hasAsyncPart ? [first.example, second.example] : [first.example];
  return [
    `### ${title(twins)}`,
    `${first.calls.map(code).join(', ')}${isLoneMethod ? `, on ${code(first.owner)} only` : ''}. ${first.summary}`,
    first.memory && `Memory: ${first.memory}`,
    hasAsyncPart &&
      `Async: ${[asyncCalls.length > 0 && `${asyncCalls.join(', ')}.`, ...asyncNotes].filter(Boolean).join(' ')}`,
    ...(declaresNames ? examples : [examples.join('\n')]).map((example) => `\`\`\`ts\n${example}\n\`\`\``),
  ].filter(Boolean);
}

function renderType({ name, parameters, summary, fields }) {
  const label = parameters ? `${name}<${parameters.join(', ')}>` : name;
  return [
    exportedNames.includes(name) ? `- ${code(label)}: ${summary}` : `- ${summary}`,
    ...fields.map((field) => `  - ${code(field.text)}: ${field.summary}`),
  ].join('\n');
}

function renderPage() {
  const stray = members.find(({ task }) => !TASKS.includes(task));
  if (stray) throw new Error(`${stray.name} of ${stray.owner} needs a @category out of: ${TASKS.join(', ')}`);

  const startsChain = ({ owner }) => !owner.startsWith('H') && !diskNames.includes(owner);
  const ordered = members.toSorted((a, b) => startsChain(b) - startsChain(a) || a.isAsync - b.isAsync);
  const entries = [...groupBy(ordered, entryName).values()];
  const sections = TASKS.map((task) => [task, entries.filter(([first]) => first.task === task)]);
  const link = (twins) => `[${code(twins[0].name)}](${anchor(title(twins))})`;
  const isOptions = ({ name }) => name.endsWith('Options');
  const blocks = [
    INTRODUCTION,
    '<!-- prettier-ignore-start -->',
    [
      '| Task | Entries |',
      '| --- | --- |',
      ...sections.map(([task, list]) => `| [${task}](${anchor(task)}) | ${list.map(link).join(' ')} |`),
      '| Also | [Options](#options), [Types](#types) |',
    ].join('\n'),
    ...sections.flatMap(([task, list]) => [`## ${task}`, ...list.flatMap(renderEntry)]),
    '## Options',
    types.filter(isOptions).map(renderType).join('\n'),
    '## Types',
    types
      .filter((type) => !isOptions(type))
      .map(renderType)
      .join('\n'),
    '<!-- prettier-ignore-end -->',
  ];
  return `${blocks.join('\n\n')}\n`;
}

const [mode] = process.argv.slice(2);
if (mode === undefined) {
  writeFileSync(PAGE, renderPage());
} else if (mode === '--json') {
  console.log(JSON.stringify({ members: members.filter(({ owner }) => !diskNames.includes(owner)), classes }));
} else if (mode !== '--check') {
  console.error('Usage: node scripts/reference.js [--check | --json]');
  process.exitCode = 2;
} else if (!existsSync(PAGE) || readFileSync(PAGE, 'utf8') !== renderPage()) {
  console.error('docs/reference.md is stale: run `npm run docs`.');
  process.exitCode = 1;
}
