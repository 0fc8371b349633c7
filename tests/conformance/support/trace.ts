export type Fault =
  | 'none'
  | 'no return'
  | 'null return'
  | 'get next throws'
  | 'next is no function'
  | 'next throws'
  | 'next gives a primitive'
  | 'done throws'
  | 'value throws'
  | 'get return throws'
  | 'return throws'
  | 'return gives a primitive'
  | 'next re-enters'
  | 'return re-enters';

export interface SourceSpec {
  length: number;
  fault: Fault;
  /** Which read goes wrong, for faults of reading. */
  at: number;
  isIterable: boolean;
}

/** Plain data, so that it can be sent to another engine. */
export interface Scenario {
  method: string;
  /** The first is the receiver. The rest are inner iterators, or further sources of a static method. */
  sources: SourceSpec[];
  padding: SourceSpec;
  callback: { throwsAt: number; truthyAt: number[] } | null;
  /** Names of entries in `trace`'s table of values. */
  args: string[];
  mode: string | null;
  calls: ('next' | 'return')[];
}

/**
 * Plays a scenario, and lists every read, call, result and error. An async scenario uses `AsyncIterator`.
 * It is copied into other realms and engines, so it refers to nothing outside itself.
 */
export async function trace(scenario: Scenario, isAsync = false): Promise<string[]> {
  const { Iterator, AsyncIterator } = globalThis as any;
  const { method, sources, callback, mode } = scenario;
  const log: string[] = [];
  let helper: any;

  const show = (value: unknown) => JSON.stringify(value, (_, part) => (part === undefined ? 'undefined' : part));
  const showError = (error: any) => (typeof error === 'string' ? error : error.name);
  const fail = (what: string) => {
    throw what;
  };

  const READ_BY_CORE_JS_IF_NOT_ITERABLE = ['@@iterator', Symbol.toStringTag, Symbol.toPrimitive, 'toString', 'valueOf'];
  const READ_BY_THIS_HARNESS = ['then', 'toJSON'];
  const UNTRACED = [...READ_BY_CORE_JS_IF_NOT_ITERABLE, ...READ_BY_THIS_HARNESS];
  const spy = (name: string, target: object) =>
    new Proxy(target, {
      get(target, key) {
        if (!UNTRACED.includes(key)) log.push(`get ${name}.${String(key)}`);
        return Reflect.get(target, key);
      },
    });

  function reenter() {
    try {
      if (helper && method !== 'from') log.push(`re-entry gives ${show(helper.next())}`);
    } catch (error) {
      log.push(`re-entry throws ${showError(error)}`);
    }
  }

  function createSource(name: string, { length, fault, at, isIterable }: SourceSpec): object {
    let reads = 0;
    function next(this: unknown, ...args: unknown[]) {
      log.push(`call ${name}.next, ${args.length} arguments, own receiver: ${this === source}`);
      const index = reads++;
      const now = index === at ? fault : 'none';
      if (now === 'next throws') fail(`${name} ${now}`);
      if (now === 'next gives a primitive') return 1;
      if (now === 'next re-enters') reenter();
      return spy(`${name}[${index}]`, {
        get done() {
          return now === 'done throws' ? fail(`${name} ${now}`) : index >= length;
        },
        get value() {
          return now === 'value throws' ? fail(`${name} ${now}`) : `${name}${index}`;
        },
      });
    }
    function close(this: unknown, ...args: unknown[]) {
      log.push(`call ${name}.return, ${args.length} arguments, own receiver: ${this === source}`);
      if (fault === 'return throws') fail(`${name} ${fault}`);
      if (fault === 'return re-enters') reenter();
      return fault === 'return gives a primitive' ? 1 : {};
    }
    const source: object = spy(name, {
      get next() {
        if (fault === 'get next throws') fail(`${name} ${fault}`);
        return fault === 'next is no function' ? 1 : next;
      },
      get return() {
        if (fault === 'get return throws') fail(`${name} ${fault}`);
        return fault === 'no return' ? undefined : fault === 'null return' ? null : close;
      },
      [isAsync ? Symbol.asyncIterator : Symbol.iterator]: isIterable ? () => source : undefined,
    });
    return source;
  }

  function spyCallback(this: unknown, ...args: unknown[]) {
    log.push(`callback ${show(args)}, receiver ${this}`);
    const index = args.at(-1) as number;
    if (index === callback!.throwsAt) fail('callback throws');
    if (method !== 'flatMap') return callback!.truthyAt.includes(index) ? `result${index}` : 0;
    return sources[index + 1] ? createSource(`inner${index}`, sources[index + 1]) : 'a string';
  }

  const values: Record<string, unknown> = {
    undefined,
    null: null,
    item: 'a1',
    text: '2',
    coerced: { [Symbol.toPrimitive]: (hint: string) => (log.push(`coerce to ${hint}`), 2) },
    uncoercible: { [Symbol.toPrimitive]: () => fail('coercion throws') },
    'only-full': 'only-full',
    'allow-partial': 'allow-partial',
  };
  const args = scenario.args.map((name) => (name in values ? values[name] : Number(name)));
  const all = sources.map((spec, index) => createSource('abcdef'[index], spec));
  const options = (padding: object) => (mode === null ? undefined : spy('options', { mode, padding }));

  function start() {
    if (method === 'from') return Iterator.from(all[0]);
    if (method === 'concat') return Iterator.concat(...all);
    if (method === 'zip') return Iterator.zip(all, options(createSource('padding', scenario.padding)));
    if (method === 'zipKeyed') return Iterator.zipKeyed(spy('keyed', { ...all }), options(spy('padding', { 0: 0 })));
    const { prototype } = isAsync ? AsyncIterator : Iterator;
    return prototype[method].apply(all[0], callback ? [spyCallback, ...args] : args);
  }

  async function record(name: string, action: () => any) {
    try {
      const result = await action();
      if (name === 'start' && result?.next) helper = result;
      else log.push(`${name} gives ${show(result)}`);
    } catch (error) {
      log.push(`${name} throws ${showError(error)}`);
    }
  }

  await record('start', start);
  for (const call of helper ? scenario.calls : []) await record(call, () => helper[call]('ignored'));
  return log;
}
