// Lays out the reference as Markdown. A sync member and its async twin share one entry.
import { classes, groupBy, MAIN_ENTRY, members, types } from './api.js';
import { isAsyncFormOf, syncName } from './signatures.js';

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

- \`T\` is the type of the chain's items. The signatures are simplified: the real types also narrow by type guards, and type
  each position of a tuple.
- An entry shows the async signature only if that has more parameters or other differences. Otherwise, read \`HAsyncIterator\`
  for \`HIterator\` and \`AsyncSource\` for \`IteratorOrIterable\`. An async method that computes a result returns a promise of it,
  and rejects instead of throwing.
- On an async chain, every callback except \`compare\` may return a promise.
- A bad argument throws a \`TypeError\` or a \`RangeError\` at the call, and [closes the chain](closing.md). An error about an
  item is thrown when the chain is read.
- A method with no "Memory" line uses constant memory.
- A \`Set\` or \`Map\` that a method uses internally is limited only by memory. One that it returns has the engine's limit,
  which is \`2 ** 24\` entries in V8. Past that limit, the method throws a \`RangeError\`.`;

const code = (text) => `\`${text}\``;
const fenced = (example) => `\`\`\`ts\n${example}\n\`\`\``;
const bullets = (lines) => lines.map((line) => `- ${line}`).join('\n');
const sentences = (text) => text.split(/(?<=\.)\s+(?=[A-Z`])/);
const title = (twins) => [...new Set(twins.map(({ name }) => name))].join(', ');
const anchor = (heading) =>
  `#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')}`;
const link = (name, heading = name) => `[${code(name)}](${anchor(heading)})`;

/** Says where to find a member that is not on both classes. */
function placeOf(twins) {
  const [{ entry, owner, name }] = twins;
  if (entry !== MAIN_ENTRY) return `Import it from ${code(entry)}.`;
  if (!owner.startsWith('H') || name.includes(owner)) return undefined;
  const owners = twins.map((twin) => code(twin.owner)).join(' and ');
  return twins.length === 1 || owner === 'HChain' ? `On ${owners} only.` : undefined;
}

function tagLines({ params, returns, throws, memory, signatures }) {
  const optionTypes = new Set(signatures.join().match(/\w+Options\b/g));
  return [
    ...params.map(({ name, text }) => `${code(name)}: ${text}`),
    optionTypes.size > 0 && `**Options:** ${[...optionTypes].map((name) => link(name)).join(', ')}`,
    returns && `**Returns:** ${returns}`,
    ...throws.map((text) => `**Throws:** ${text}`),
    memory && `**Memory:** ${memory}`,
  ].filter(Boolean);
}

const signatureLines = ({ name, signatures }) => signatures.map((text) => code(name + text)).join('\\\n');

/** What the async twin adds to the sync one, or says differently. */
function renderAsyncPart(sync, twin) {
  const isImplied =
    twin.name === sync.name && twin.signatures.every((text, at) => isAsyncFormOf(text, sync.signatures[at]));
  const notes = sentences(twin.summary).filter((sentence) => !sync.summary.includes(sentence));
  const tags = tagLines(twin).filter((line) => !tagLines(sync).includes(line));
  const [lead, ...rest] = [!isImplied && signatureLines(twin), notes.join(' ')].filter(Boolean);
  if (!lead && tags.length === 0) return [];
  return [`**Async:** ${lead ?? ''}`.trim(), ...rest, bullets(tags), fenced(twin.example)];
}

function renderEntry(twins) {
  const [first, twin] = twins;
  const isSyncOnly = (line) => twin && line.includes('use `aiter`') && !tagLines(twin).includes(line);
  return [
    `### ${title(twins)}`,
    signatureLines(first),
    [placeOf(twins), first.summary].filter(Boolean).join(' '),
    bullets(tagLines(first).map((line) => (isSyncOnly(line) ? `${line} (Sync only.)` : line))),
    fenced(first.example),
    ...(twin ? renderAsyncPart(first, twin) : []),
  ];
}

function renderClass({ name, summary, redeclared, example }) {
  const methods = redeclared.map((method) => link(method)).join(', ');
  return [`### ${name}`, summary, methods && `These methods return the subclass: ${methods}.`, fenced(example)];
}

const labelOf = ({ name, typeParameters }) => code(typeParameters ? `${name}<${typeParameters.join(', ')}>` : name);
const fieldLines = ({ fields }) => fields.map(({ text, summary }) => code(text) + (summary && `: ${summary}`));

function renderOptions(type) {
  const origin = type.entry ? ` Import ${labelOf(type)} from ${code(type.entry)}.` : '';
  return [`### ${type.name}`, type.summary + origin, bullets(fieldLines(type))];
}

function renderType(type) {
  const origin = type.entry === MAIN_ENTRY ? '' : ` Import it from ${code(type.entry)}.`;
  return [`${labelOf(type)}: ${type.summary}${origin}`, ...fieldLines(type)].join('\n  - ');
}

/** The order of the entries within a task. Those of other owners come last. */
const OWNERS = ['iter', 'wrap', 'tuple', 'HIterator', 'HChain'];
const rank = ({ owner }) => [...OWNERS, syncName(owner)].indexOf(syncName(owner));

export function renderPage() {
  const stray = members.find(({ task }) => !TASKS.includes(task));
  if (stray) throw new Error(`${stray.name} of ${stray.owner} needs a @category out of: ${TASKS.join(', ')}`);

  const ordered = members.toSorted((a, b) => rank(a) - rank(b) || a.isAsync - b.isAsync);
  const entries = [...groupBy(ordered, ({ name }) => syncName(name)).values()];
  const sections = TASKS.map((task) => [task, entries.filter(([first]) => first.task === task)]);
  const linksTo = (list) => list.map((twins) => link(twins[0].name, title(twins))).join(' ');
  const isOptions = ({ name }) => name.endsWith('Options');
  const blocks = [
    INTRODUCTION,
    '<!-- prettier-ignore-start -->',
    [
      '| Task | Entries |',
      '| --- | --- |',
      ...sections.map(([task, list]) => `| [${task}](${anchor(task)}) | ${linksTo(list)} |`),
      `| [Classes](#classes) | ${classes.map(({ name }) => link(name)).join(' ')} |`,
      '| Also | [Options](#options), [Types](#types) |',
    ].join('\n'),
    ...sections.flatMap(([task, list]) => [`## ${task}`, ...list.flatMap(renderEntry)]),
    '## Classes',
    ...classes.flatMap(renderClass),
    '## Options',
    'A type of options can be imported only if its entry says so.',
    ...types.filter(isOptions).flatMap(renderOptions),
    '## Types',
    bullets(types.filter((type) => !isOptions(type)).map(renderType)),
    '<!-- prettier-ignore-end -->',
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
