// Writes signatures as a user would, without the overloads and types that serve only the compiler.
import ts from 'typescript';

/**
 * The members for which no overload is readable, in their sync form. tests/docs/tags.test.ts checks their parameters
 * against the real ones.
 */
const WRITTEN_OUT = {
  chain: ['<O>(...others: IteratorOrIterable<O>[]): HIterator<T | O>'],
  interleave: ['<O>(...others: IteratorOrIterable<O>[]): HIterator<T | O>'],
  merge: ['<O>(...others: IteratorOrIterable<O>[]): HIterator<T | O>'],
  zip: ['<O>(...others: IteratorOrIterable<O>[]): HIterator<[T, ...O[]]>'],
  product: ['<O>(...others: IteratorOrIterable<O>[]): HIterator<[T, ...O[]]>'],
  combineLatest: ['<O>(...others: IteratorOrIterable<O>[]): HIterator<[T, ...O[]]>'],
  zipLongest: ['<O>(...others: IteratorOrIterable<O>[]): HIterator<[T | undefined, ...(O | undefined)[]]>'],
  flat: ['(depth?: number): HIterator<Flat<T, typeof depth>>'],
  windows: ["(size: number, undersized?: 'only-full' | 'allow-partial'): HIterator<T[]>"],
  joinSorted: [
    '<O, K>(other: IteratorOrIterable<O>, key: (value: T) => K, otherKey?: (value: O) => K, options?: KeyOrderOptions): HIterator<Joined<K, T, O>>',
  ],
  pipe: ['<R>(...fns: Operator[]): HIterator<R>'],
  reduce: ['<R = T>(reducer: (accumulator: R, value: T, index: number) => R, initial?: R): R'],
  sum: ['(fn?: (value: T, index: number) => number): number', '(fn?: (value: T, index: number) => bigint): bigint | 0'],
  iter: ['<T>(source: IteratorOrIterable<T>): HIterator<T>'],
  wrap: ['<Args, T>(fn: (...args: Args) => IteratorOrIterable<T>): (...args: Args) => HIterator<T>'],
  'new HIterator': ['<T>(source?: IteratorOrIterable<T>)'],
  'HIterator.from': ['<T>(source: IteratorOrIterable<T>): HIterator<T>'],
  'HIterator.toAsyncIterator': ['<T>(source: IteratorOrIterable<T>): HAsyncIterator<Awaited<T>>'],
  'HChain.from': ['(...args: ConstructorParameters<Subclass>): Subclass'],
  'iter.fromEvent': [
    '<T>(target: EventTarget | EventEmitter, type: string | symbol, options?: FromEventOptions): HIterator<T>',
  ],
};

/** The name that an async member shares with its sync twin. */
export function syncName(name) {
  return name
    .replace(/^a(iter|wrap)\b/, '$1')
    .replace('HAsync', 'H')
    .replace('asyncIterator', 'iterator')
    .replace('asyncDispose', 'dispose');
}

/** The async form of a sync member's signature, after its name. A method that returns no chain returns a promise. */
function toAsync(text) {
  return text
    .replace(/\bH(?=Iterator|Chain)/g, 'HAsync')
    .replace(/\bIteratorOrIterable\b/g, 'AsyncSource')
    .replace(/\b(Operator|Peekable|Reusable|Flat)\b/g, 'Async$1')
    .replace(/^(.*\)): (?!.*\b(?:HAsync|Async|this|Subclass))(.*)$/, '$1: Promise<$2>');
}

/** Whether the async signature follows from the sync one, by the rules at the top of the page. */
export function isAsyncFormOf(asyncSignature, syncSignature) {
  return asyncSignature === toAsync(syncSignature);
}

const callback = (parameters, result) => `(${parameters}) => ${result}`;
const withItemType = (name) => (item) => `${name}<${item}>`;
const arrayOf = (item) => `${item}[]`;

/** What to write for a type's name, given its arguments. */
const PLAIN_TYPES = {
  HIterator: withItemType('HIterator'),
  HAsyncIterator: withItemType('HAsyncIterator'),
  Peekable: withItemType('Peekable'),
  AsyncPeekable: withItemType('AsyncPeekable'),
  IteratorResult: withItemType('IteratorResult'),
  HostReadableStream: withItemType('ReadableStream'),
  Copies: arrayOf,
  NoInfer: (type) => type,
  Inferred: (type) => type,
  Compared: (type) => type,
  Arrived: (type) => type,
  Awaitable: (type) => (type === 'unknown' ? type : `${type} | Promise<${type}>`),
  Signal: () => 'AbortSignal',
  SyncCallback: (item) => callback(`value: ${item}, index: number`, 'unknown'),
  SignalCallback: (item, result) => callback(`value: ${item}, index: number, signal: AbortSignal`, result),
  ErrorHandler: (result) => callback('error: unknown', result),
  Transform: (input, output) => `TransformStream<${input}, ${output}> | Duplex`,
  PausableLimiter: () => 'Limiter & { pause(ms: number): void }',
  ComparedOnDisk: (item, key) => `${key} | ${item}`,
  Codec: (item, stored) => `{ encode(item: ${item}): ${stored}; decode(stored: ${stored}): ${item} }`,
  TNext: () => 'unknown',
  TReturn: () => 'unknown',
};

/** Whether a type is what a callback returns. The page says once that any callback may return a promise. */
function isCallbackResult({ parent }) {
  const isCallbackType = /^(SignalCallback|ErrorHandler)$/.test(parent.typeName?.text);
  return isCallbackType || ts.isFunctionTypeNode(parent) || ts.isMethodSignature(parent);
}

/** The text of a node on one line, with each type in it made plain. */
export function plainText(node) {
  if (ts.isTypeReferenceNode(node)) {
    const name = node.typeName.getText();
    const args = node.typeArguments?.map(plainText) ?? [];
    if (name === 'Awaitable' && isCallbackResult(node)) return args[0];
    if (name in PLAIN_TYPES) return PLAIN_TYPES[name](...args);
    if (name.endsWith('Options')) return name;
    // The comment names the options that the method leaves out.
    if (name === 'Omit') return args[0];
  }
  const source = node.getSourceFile().text;
  let text = '';
  let at = node.getStart();
  node.forEachChild((child) => {
    text += source.slice(at, child.getStart()) + plainText(child);
    at = child.end;
  });
  return (text + source.slice(at, node.end))
    .replace(/\s+/g, ' ')
    .replace(/^\{ (\w+)(\(.*\)): (.*) \}\['\1'\]$/, '($2 => $3)');
}

/** The parameters that a caller passes. `this` and `none` are there for the compiler. */
const passed = ({ parameters }) => parameters.filter(({ name }) => !['this', 'none'].includes(name.text));
const namesOf = (overload) => passed(overload).map(({ name }) => name.text);
const startsWith = (overload, start) => namesOf(start).every((name, at) => namesOf(overload)[at] === name);

/** Whether the overload only narrows the item type, for a type guard or `Boolean`. */
const isNarrowing = (overload) =>
  passed(overload).some(({ type }) => /\bvalue is\b|SignalGuard|BooleanConstructor/.test(type.getText()));

function isOptional(overloads, overload, at) {
  return overloads
    .filter((other) => startsWith(overload, other))
    .map((other) => passed(other)[at])
    .some((parameter) => !parameter || parameter.questionToken || parameter.initializer);
}

function write(overloads, overload) {
  // A parameter such as `N extends number` only carries a literal into the result's type.
  const typeParameters = overload.typeParameters ?? [];
  const counts = typeParameters.filter(({ constraint }) => constraint?.getText() === 'number');
  const typeOf = (type) => (counts.some(({ name }) => name.text === type.getText()) ? 'number' : plainText(type));
  const parameters = passed(overload).map(({ name, type, dotDotDotToken }, at) => {
    const mark = isOptional(overloads, overload, at) ? '?' : '';
    return `${dotDotDotToken ? '...' : ''}${name.text}${mark}: ${typeOf(type).replace(/(?<=Options) \| undefined$/, '')}`;
  });
  const call = `(${parameters.join(', ')})${overload.type ? `: ${plainText(overload.type)}` : ''}`;
  const shown = typeParameters
    .filter((parameter) => !counts.includes(parameter))
    .map(({ name }) => name.text)
    .filter((name) => new RegExp(`\\b${name}\\b`).test(call));
  return (shown.length > 0 ? `<${shown.join(', ')}>` : '') + call;
}

/** The ways to call a member, each without its name. Of the overloads that start alike, the first of the longest is shown. */
export function signaturesOf(name, overloads, isAsync) {
  if (Object.hasOwn(WRITTEN_OUT, syncName(name))) {
    return WRITTEN_OUT[syncName(name)].map((text) => (isAsync ? toAsync(text) : text));
  }
  const general = overloads.filter((overload) => !isNarrowing(overload));
  const longestFirst = general.toSorted((a, b) => passed(b).length - passed(a).length);
  return general
    .filter((overload) => longestFirst.find((other) => startsWith(other, overload)) === overload)
    .map((overload) => write(general, overload));
}

/** Every parameter of any overload, and whether some call may leave it out. */
export function parametersOf(overloads) {
  // An overload with only a rest parameter stands for the others, which are there to type its arguments.
  const variadic = overloads.filter((overload) => passed(overload)[0]?.dotDotDotToken);
  const all = (variadic.length > 0 ? variadic : overloads).flatMap((overload) =>
    passed(overload).map(({ name }, at) => ({ name: name.text, isOptional: isOptional(overloads, overload, at) })),
  );
  const isAnyOptional = (name) => all.some((parameter) => parameter.name === name && parameter.isOptional);
  return [...new Set(all.map(({ name }) => name))].map((name) => ({ name, isOptional: isAnyOptional(name) }));
}
