// Host APIs. Small engines lack many of them, and edge runtimes have stubs that throw when called. So each is looked up
// only when needed, and tested by calling it.

/** Milliseconds on a monotonic clock, if the host has one. */
export function now(): number {
  try {
    return performance.now();
  } catch {
    return Date.now();
  }
}

/** Runs `task` from a `MessageChannel` message, if the host has those. Returns a function that cancels it. */
export function onMessage(task: () => void): (() => void) | undefined {
  try {
    const { port1, port2 } = new MessageChannel();
    port2.postMessage(0);
    port1.onmessage = task;
    return () => {
      port1.onmessage = null;
      port1.close();
    };
  } catch {
    return undefined;
  }
}

/** Makes an error like those of the host's own timeouts and aborts. */
export function hostError(name: 'AbortError' | 'TimeoutError', message: string): Error {
  try {
    return new DOMException(message, name);
  } catch {
    return Object.assign(new Error(message), { name });
  }
}

export function abortError(): Error {
  return hostError('AbortError', 'This operation was aborted');
}

/** React Native's signals have no reason. */
export function reasonOf({ reason }: { reason?: unknown }): unknown {
  return reason === undefined ? abortError() : reason;
}
