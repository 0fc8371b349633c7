// `through` against the platform's own piping, for every mix of ends, errors and stalls on its three sides.
import { Duplex, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { aiter } from '../../src';

const INPUTS = ['ends', 'fails', 'stalls'] as const;
const WRITING = [
  'finishes',
  'fails a write',
  'fails when idle',
  'fails at the end',
  'stalls',
  'stalls at the end',
] as const;
const OUTPUTS = ['ends last', 'ends first', 'fails', 'stalls', 'chatters'] as const;

interface Case {
  input: (typeof INPUTS)[number];
  writing: (typeof WRITING)[number];
  output: (typeof OUTPUTS)[number];
}

const CASES: Case[] = INPUTS.flatMap((input) =>
  WRITING.flatMap((writing) => OUTPUTS.map((output) => ({ input, writing, output }))),
);

const never = () => new Promise<never>(() => {});

interface Controls {
  give(item: string): void;
  end(): void;
  fail(error: Error): void;
}

/** Plays one case, whatever the make of stream, and records what the far side sees. */
class Script {
  readonly written: string[] = [];
  sawEnd = false;
  /** Which error comes first is a race, so any of these may come out. */
  readonly errors: unknown[] = [];
  isOver = false;
  controls!: Controls;

  constructor(readonly plan: Case) {}

  error(message: string) {
    const error = new Error(message);
    this.errors.push(error);
    return error;
  }

  private async *input() {
    await sleep(5);
    yield 'item';
    await sleep(5);
    while (this.plan.writing === 'fails when idle' && this.errors.length === 0 && !this.isOver) await sleep(5);
    if (this.plan.input === 'fails') throw this.error('input');
    if (this.plan.input === 'stalls') await never();
  }

  /** The input with no `return`, which a stalled generator would never answer and the platform would wait for. */
  source() {
    const input = this.input();
    return { [Symbol.asyncIterator]: () => ({ next: () => input.next() }) };
  }

  async talk() {
    const { output } = this.plan;
    this.controls.give('hello');
    await nextTurn();
    if (output === 'ends first') this.controls.end();
    if (output === 'fails') this.controls.fail(this.error('output'));
  }

  /** Answers every read of the output. */
  async read() {
    if (this.plan.output !== 'chatters') return;
    await nextTurn();
    if (!this.isOver) this.controls.give('more');
  }

  async write(item: string, fail: (error: Error) => void) {
    const { writing } = this.plan;
    if (writing === 'fails a write') throw this.error('write');
    if (writing === 'stalls') await never();
    if (writing === 'fails when idle') setImmediate(() => fail(this.error('idle')));
    this.written.push(item);
  }

  async final() {
    const { writing, output } = this.plan;
    await sleep(5);
    if (writing === 'fails at the end') throw this.error('final');
    if (writing === 'stalls at the end') await never();
    this.sawEnd = true;
    if (output === 'ends last') this.controls.end();
  }
}

function nodeDuplex(script: Script) {
  const fail = (error: Error) => void duplex.destroy(error);
  const duplex: Duplex = new Duplex({
    objectMode: true,
    read: () => void script.read(),
    write: (item, _, done) => void script.write(item, fail).then(() => done(), done),
    final: (done) => void script.final().then(() => done(), done),
  });
  script.controls = { give: (item) => duplex.push(item), end: () => duplex.push(null), fail };
  void script.talk();
  return duplex;
}

function webPair(script: Script) {
  const readable = new ReadableStream({
    start(output) {
      script.controls = {
        give: (item) => script.isOver || output.enqueue(item),
        end: () => script.isOver || output.close(),
        fail: (error) => output.error(error),
      };
      void script.talk();
    },
    pull: () => script.read(),
    cancel: () => void (script.isOver = true),
  });
  const writable = new WritableStream({
    write: (item, controller) => script.write(item, (error) => controller.error(error)),
    close: () => script.final(),
  });
  return { readable, writable };
}

type Run = (script: Script, take: (item: unknown) => void) => Promise<unknown>;

const viaPipeline: Run = (script, take) =>
  pipeline(
    Readable.from(script.source()),
    nodeDuplex(script),
    new Writable({ objectMode: true, write: (item, _, done) => (take(item), done()) }),
  );

/** This is `pipeThrough`, but for hearing the promise of the writing side, which that drops. */
const viaPipeTo: Run = (script, take) => {
  const { readable, writable } = webPair(script);
  const input: ReadableStream = (ReadableStream as any).from(script.source());
  return Promise.all([input.pipeTo(writable), readable.pipeTo(new WritableStream({ write: take }))]);
};

/** Whether the case has an error in it that is sure to happen. */
function hasError({ input, writing, output }: Case) {
  if (writing === 'fails at the end' && input === 'ends') return true;
  return input === 'fails' || output === 'fails' || writing === 'fails a write' || writing === 'fails when idle';
}

function start(plan: Case, run: Run) {
  const script = new Script(plan);
  const items = new Set<unknown>();
  let how = 'hangs';
  const settled = run(script, (item) => void items.add(item)).then(
    () => (how = 'ends'),
    (error) => (how = script.errors.includes(error) ? 'fails' : `fails with ${error}`),
  );
  function stop() {
    script.isOver = true;
    const { written, sawEnd } = script;
    // Once it fails, how far the items got is a race. But a failed input must never look like an end.
    if (how === 'fails') return { how, sawEnd: plan.input === 'fails' && sawEnd };
    return { how, sawEnd, written, items: [...items] };
  }
  return { settled, stop };
}

/** Runs all cases side by side. It waits for those that must settle, and gives the others as long again to do so wrongly. */
async function outcomes(run: Run, mustSettle: (plan: Case) => boolean) {
  const runs = CASES.map((plan) => start(plan, run));
  const patience = new AbortController();
  const due = Promise.all(runs.filter((_, at) => mustSettle(CASES[at])).map(({ settled }) => settled));
  await Promise.race([due, sleep(20_000, undefined, patience)]);
  patience.abort();
  await sleep(500);
  return runs.map(({ stop }) => stop());
}

const mustSettle = (plan: Case) =>
  hasError(plan) || (plan.input === 'ends' && plan.writing === 'finishes' && plan.output.startsWith('ends'));

describe.each<[string, Run, (script: Script) => any, (plan: Case) => boolean]>([
  ['pipeline', viaPipeline, nodeDuplex, () => false],
  // The standard has `pipeTo` finish its writes before it reports the source's error.
  [
    'pipeTo',
    viaPipeTo,
    webPair,
    (plan) => plan.input === 'fails' && plan.writing === 'stalls' && plan.output !== 'fails',
  ],
])('through does as %s does', (_, peer, makeTransform, holdsErrorBack) => {
  let theirs: object[];
  let ours: object[];

  beforeAll(async () => {
    theirs = await outcomes(peer, (plan) => mustSettle(plan) && !holdsErrorBack(plan));
    ours = await outcomes(
      (script, take) => aiter(script.source()).through(makeTransform(script)).forEach(take),
      mustSettle,
    );
  });

  test.each(CASES.map((plan, at) => ({ ...plan, at })))('input $input, writing $writing, output $output', (plan) => {
    expect(ours[plan.at]).toEqual(holdsErrorBack(plan) ? { how: 'fails', sawEnd: false } : theirs[plan.at]);
    expect(ours[plan.at]).toMatchObject({ how: hasError(plan) ? 'fails' : mustSettle(plan) ? 'ends' : 'hangs' });
  });
});
