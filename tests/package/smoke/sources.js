export function* tracked(log) {
  try {
    for (let n = 0; ; n++) yield n;
  } finally {
    log.push('closed');
  }
}

export async function* letters(log = []) {
  try {
    yield 'a';
    yield 'b';
    yield 'c';
  } finally {
    log.push('closed');
  }
}

export async function collect(items) {
  const seen = [];
  for await (const item of items) seen.push(item);
  return seen;
}
