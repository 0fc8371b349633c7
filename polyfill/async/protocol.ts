import { callNext, callReturn, requireResult, type Source } from '../shared/protocol';
import { ASYNC_ITERATOR } from './intrinsics';

/** Lets `for await` read a source. The loop then steps and closes exactly as the proposal asks. */
export function itemsOf(source: Source): AsyncIterable<unknown> {
  const iterator = { next: () => callNext(source), return: () => callReturn(source.iterator) };
  return { [ASYNC_ITERATOR]: () => iterator as AsyncIterator<unknown> };
}

/** Advances without reading the value, and says whether there was one. */
export async function stepAsync(source: Source): Promise<boolean> {
  return !requireResult(await callNext(source)).done;
}

export async function closeAsync(iterator: object): Promise<void> {
  requireResult(await callReturn(iterator));
}

/** For closing while an error is on its way out: the first error wins. */
export function closeQuietly(iterator: object): Promise<void> {
  return closeAsync(iterator).catch(() => {});
}
