import { aiter } from '../../src';
import { advance, timeline, useFakeTime, watch } from '../support/fakeTime';
import { upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');

test('queued items come out before the end, and later pushes are refused', async () => {
  const [writer, items] = aiter.channel();
  expect([await writer.push(undefined), await writer.push(2), writer.isOpen]).toEqual([true, true, true]);
  writer.close();
  writer.fail(boom);
  expect([await writer.push(3), writer.isOpen]).toEqual([false, false]);
  expect(await items.toArray()).toEqual([undefined, 2]);
});

test('queued items come out before the error', async () => {
  const [{ push, fail, close }, items] = aiter.channel();
  push(1);
  fail(boom);
  close();
  expect(await timeline(items)).toEqual([
    [0, 1],
    [0, boom],
  ]);
});

test('waiting readers get the items in order, then the error, then the end', async () => {
  const [writer, items] = aiter.channel();
  const reads = Promise.allSettled(upTo(4).map(() => items.next()));
  writer.push('a');
  writer.push('b');
  writer.fail(boom);
  expect(await reads).toMatchObject([
    { value: { value: 'a' } },
    { value: { value: 'b' } },
    { reason: boom },
    { value: { done: true } },
  ]);
});

test('no callback of the chain runs inside push', async () => {
  const [writer, items] = aiter.channel();
  const visit = jest.fn();
  items.forEach(visit);
  writer.push(1);
  expect(visit).not.toHaveBeenCalled();
  await advance();
  expect(visit).toHaveBeenCalledTimes(1);
});

test('a callback can feed its own channel', async () => {
  const [writer, items] = aiter.channel<number>();
  writer.push(0);
  const chain = items.map(async (n) => (n < 4 ? await writer.push(n + 1) : writer.close(), n), { concurrency: 2 });
  expect(await chain.toArray()).toEqual(upTo(5));
});

describe("overflow: 'wait'", () => {
  test('each read lets one blocked push through', async () => {
    const [writer, items] = aiter.channel({ capacity: 1 });
    const pushes = upTo(3).map((n) => watch(writer.push(n)));
    await advance();
    expect(pushes.map(({ value }) => value)).toEqual([true, undefined, undefined]);
    await items.next();
    await advance();
    expect(pushes.map(({ value }) => value)).toEqual([true, true, undefined]);
  });

  test('pushes blocked when the writer closes are still delivered', async () => {
    const [writer, items] = aiter.channel({ capacity: 1 });
    const pushes = upTo(3).map(writer.push);
    writer.close();
    expect(await items.toArray()).toEqual([0, 1, 2]);
    expect(await Promise.all(pushes)).toEqual([true, true, true]);
  });

  test('pushes blocked when the reader leaves resolve to false', async () => {
    const [writer, items] = aiter.channel({ capacity: 1 });
    const pushes = upTo(3).map(writer.push);
    await items.return();
    expect([await Promise.all(pushes), writer.isOpen]).toEqual([[true, false, false], false]);
  });

  test('is the default, from 65,536 items on', async () => {
    const [writer] = aiter.channel();
    for (let n = 1; n < 65_536; n++) writer.push(n);
    const pushes = [watch(writer.push('fits')), watch(writer.push('waits'))];
    await advance();
    expect(pushes.map(({ status }) => status)).toEqual(['fulfilled', 'pending']);
  });
});

test.each([
  ['drop-oldest', [true, true, true, true], [2, 3]],
  ['drop-newest', [true, true, false, false], [0, 1]],
  ['error', [true, true, false, false], [0, 1, 'RangeError']],
])("overflow: '%s'", async (overflow: any, queued, delivered) => {
  const [writer, items] = aiter.channel({ capacity: 2, overflow });
  expect(await Promise.all(upTo(4).map(writer.push))).toEqual(queued);
  writer.close();
  expect(await items.catch((error: any) => [error.name]).toArray()).toEqual(delivered);
});
