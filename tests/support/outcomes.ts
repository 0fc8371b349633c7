export const DONE = { value: undefined, done: true };

export function item(value: unknown) {
  return { value, done: false };
}

export function raise(error: unknown): never {
  throw error;
}

/** What `action` throws or rejects with. It is a failure if it does neither. */
export async function errorOf(action: () => unknown): Promise<any> {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but there was none');
}

/** Calls `next()` until the end, an error or `limit` items, and closes nothing. */
export async function pullAll(chain: any, limit = Infinity): Promise<{ items: any[]; error?: any }> {
  const items: unknown[] = [];
  try {
    while (items.length < limit) {
      const { value, done } = await chain.next();
      if (done) break;
      items.push(value);
    }
  } catch (error) {
    return { items, error };
  }
  return { items };
}

/** The items of `pullAll`, for a chain that must not fail. */
export async function pull(chain: any, limit = Infinity): Promise<any[]> {
  const outcome = await pullAll(chain, limit);
  return 'error' in outcome ? raise(outcome.error) : outcome.items;
}
