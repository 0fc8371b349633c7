// Nothing is lost between making a chain and its first pull.
import { spawn } from 'node:child_process';
import { EventEmitter, on, once } from 'node:events';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { aiter } from '../../src';
import { everyOperator } from './support/operators';

/** Each gives a source of text, and a function that makes it emit 'early'. */
const emitters: Record<string, () => [source: any, emit: () => unknown]> = {
  fromEvent() {
    const emitter = new EventEmitter();
    return [aiter.fromEvent(emitter, 'line'), () => emitter.emit('line', 'early')];
  },
  'events.on'() {
    const emitter = new EventEmitter();
    return [on(emitter, 'line'), () => emitter.emit('line', 'early')];
  },
  channel() {
    const [writer, items] = aiter.channel();
    return [items, () => writer.push('early')];
  },
  readline() {
    const input = new PassThrough();
    return [createInterface({ input }), () => input.end('early\n')];
  },
  'a flowing stream'() {
    const stream = new PassThrough().resume();
    return [stream, () => stream.end('early')];
  },
};

const uses: typeof everyOperator = [
  ...everyOperator,
  ['as an argument of merge', (source) => aiter([]).merge(source)],
  ['as an argument of chain', (source) => aiter([]).chain(source)],
];

describe.each(Object.entries(emitters))('%s', (_, create) => {
  test.each(uses)('%s', async (name, apply) => {
    const [source, emit] = create();
    const chain = apply(name.startsWith('as an argument') ? source : aiter(source));
    emit();
    await nextTurn();
    expect(String(await chain.first())).toBe('early');
  });
});

test('the output of a child process that has already exited', async () => {
  const child = spawn(process.execPath, ['-p', '"one\\ntwo"']);
  const lines = aiter(child.stdout).lines();
  await once(child, 'exit');
  await nextTurn();
  expect(await lines.toArray()).toEqual(['one', 'two']);
});

test('the error of a stream that has already failed', async () => {
  const [stream, error] = [new PassThrough(), new Error('boom')];
  const chain = aiter(stream).prefetch(2);
  stream.destroy(error);
  await nextTurn();
  await expect(chain.toArray()).rejects.toBe(error);
});
