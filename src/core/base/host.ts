// What the host adds to the language. Small engines lack much of it, and edge runtimes have stubs that throw when they
// are called. So nothing here is looked up before it is needed, and only using it shows whether it works.

/** Milliseconds on a steady clock, where there is one. */
export function now(): number {
  try {
    return performance.now();
  } catch {
    return Date.now();
  }
}

/** Runs `task` from a message, where the host has them. Gives a function that calls it off. */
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

/** An error such as the host's own timeouts and aborts give. */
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
