// A chain against the plain loop: every kind of source, by every way of reading it, by every way of ending.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Minipass } from 'minipass';
import { aiter } from '../../src';
import { HEAD, KINDS, TAIL, type Link } from './kinds';

/** Time for a source to go wrong unheard. No expected result depends on its being long enough. */
const aWhile = () => sleep(5);

const CALLBACK_ERROR = new Error('the callback failed');

/** Gives each chunk to `visit`, until that returns `true`. `meanwhile` is what happens before a late start. */
type Read = (source: any, visit: (chunk: unknown) => unknown, meanwhile: () => Promise<unknown>) => Promise<unknown>;

const loop: Read = async (source, visit) => {
  // Between two reads of a minipass nobody listens, so an error there would crash the process.
  let unheard;
  if (source instanceof Minipass) source.on('error', (error) => (unheard = error));
  for await (const chunk of source) if (await visit(chunk)) break;
  if (unheard) throw unheard;
};

const WAYS: Record<string, Read> = {
  'at once': (source, visit) => aiter(source).some(visit),
  slowly: (source, visit) =>
    aiter(source).some(async (chunk, index) => (await visit(chunk)) || void (await (index < 5 && aWhile()))),
  async late(source, visit, meanwhile) {
    const chain = aiter(source);
    await meanwhile();
    await chain.some(visit);
  },
  'as an argument'(source, visit, meanwhile) {
    // eslint-disable-next-line require-yield
    const first = (async function* () {
      await meanwhile();
    })();
    return aiter(first).chain(source).some(visit);
  },
};

interface Ending {
  /** What the far end does: after the first chunk, or before it if the reader is late. */
  act?: 'finish' | 'fail' | 'cut';
  /** What the reader does with the first chunk. */
  react?: () => boolean;
}

const ENDINGS: Record<string, Ending> = {
  'to the end': { act: 'finish' },
  'to an early exit': { react: () => true },
  "to a callback's error": {
    react() {
      throw CALLBACK_ERROR;
    },
  },
  "to the source's error": { act: 'fail' },
  'until it is cut short': { act: 'cut' },
};

async function withLink<T>(kind: string, use: (link: Link) => Promise<T>): Promise<T> {
  const undos: (() => unknown)[] = [];
  try {
    return await use(await KINDS[kind]((undo) => undos.push(undo)));
  } finally {
    undos.reverse().forEach((undo) => undo());
  }
}

function observe(kind: string, read: Read, { act, react }: Ending) {
  return withLink(kind, async (link) => {
    let action: Promise<unknown> | undefined;
    const actOnce = () => (action ??= nextTurn().then(() => act && link[act]()));
    let text = '';
    const visit = (chunk) => {
      text += kind === 'readline' ? `${chunk}\n` : Buffer.from(chunk);
      actOnce();
      return react?.();
    };
    const error = await read(link.source, visit, () => actOnce().then(aWhile)).then(
      () => undefined,
      (error) => error.code ?? error.message,
    );
    // How much comes before a failure or an exit depends on the buffers.
    const whole = link.whole ?? HEAD + TAIL;
    const isTextRight = act === 'finish' ? text === whole : whole.startsWith(text);
    return { isTextRight, error, aftermath: await link.aftermath() };
  });
}

/** What the loop saw, except that a chain must close a source that the loop leaves open and unfinished. */
async function yardstick(kind: string, ending: Ending) {
  const seen: any = await observe(kind, loop, ending);
  expect(seen.isTextRight).toBe(true);
  if (ending.act === 'fail' || ending.act === 'finish') expect(seen.error !== undefined).toBe(ending.act === 'fail');
  if (ending.act !== 'finish' && seen.aftermath.isClosed === false) seen.aftermath.isClosed = true;
  return seen;
}

describe.each(Object.keys(KINDS))('%s', (kind) => {
  describe.each(Object.entries(ENDINGS))('read %s', (_, ending) => {
    test.each(Object.keys(WAYS))('%s', async (way) => {
      const expected = await yardstick(kind, ending);
      // Node shows this cut as an ordinary end to a reader that is waiting, and as an error to one that comes later.
      if (kind === 'HTTP/2 response on the client' && ending.act === 'cut' && /late|argument/.test(way)) {
        expected.error = 'ERR_STREAM_PREMATURE_CLOSE';
      }
      expect(await observe(kind, WAYS[way], ending)).toEqual(expected);
    });
  });

  test.each([
    ['closed at once', (source) => aiter(source).map(String).return()],
    ['as an argument that is never reached', (source) => aiter([1]).chain(source).first()],
  ])('unread, %s, is left as a break leaves it', async (_, leave) => {
    const ending = ENDINGS['to an early exit'];
    expect(await observe(kind, leave, ending)).toEqual(await yardstick(kind, ending));
  });

  test('left while a read waits, is left as a break leaves it', async () => {
    const leave: Read = async (source, visit) => {
      const chain = aiter(source).filter((chunk) => !visit(chunk));
      const pending = chain.next();
      await aWhile();
      await Promise.all([chain.return(), pending]);
    };
    const ending = ENDINGS['to an early exit'];
    expect(await observe(kind, leave, ending)).toEqual(await yardstick(kind, ending));
  });
});

test.each([
  ['finish', 0],
  ['cut', 8],
] as const)('after a %s, the rstCode of an HTTP/2 response is %d', (act, rstCode) =>
  withLink('HTTP/2 response on the client', async (link) => {
    await aiter(link.source).forEach((_, index) => void (index === 0 && link[act]()));
    expect(link.source.rstCode).toBe(rstCode);
  }),
);
