// Prints the most frequent words of a text file. The file is streamed, so memory grows only with its vocabulary.
//
//   npm start -- [FILE] [--top N] [--encoding NAME]
import { createReadStream, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { getSystemErrorMap, parseArgs, stripVTControlCharacters } from 'node:util';
import { SingleBar } from 'cli-progress';
import { aiter, iter } from 'hiterator';

const USAGE = 'Usage: npm start -- [FILE] [--top N] [--encoding NAME]';
const LARGE_FILE_BYTES = 5e6;

async function mostFrequentWords({ file, top, encoding }) {
  const bar = progressBar(file);
  const stream = createReadStream(file);
  const counts = await aiter(stream)
    .progress(() => bar.update(stream.bytesRead), 100)
    .finally(() => bar.stop())
    .lines({ encoding, maxLineLength: 2 ** 28 })
    .flatMap(wordsOf)
    .countBy(detached);

  return iter(counts)
    .sortBy(([, count]) => count, { descending: true, limit: top })
    .toArray();
}

/** It shows only for a large file, and only if standard error is a terminal. */
function progressBar(file) {
  const bar = new SingleBar({ format: 'Reading {bar} {percentage}%', clearOnComplete: true, linewrap: true });
  const size = statSync(file, { throwIfNoEntry: false })?.size;
  if (size >= LARGE_FILE_BYTES) bar.start(size, 0);
  return bar;
}

/**
 * A letter of any script, then letters, accents, digits, joiners and inner apostrophes.
 * The limit on length keeps a file with no spaces from stalling the search.
 */
const WORD = /\p{L}(?:[\p{L}\p{M}\p{N}]|\p{Join_Control}|'(?=\p{L})){0,255}/gu;
/** These scripts put no spaces between words, so it takes a dictionary to find them. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });

function wordsOf(line) {
  const text = stripVTControlCharacters(line).toLowerCase().normalize().replaceAll('’', "'");
  const runs = iter(text.matchAll(WORD)).map(([run]) => run);
  return UNSPACED.test(text) ? runs.flatMap((run) => segmenter.segment(run)).map(({ segment }) => segment) : runs;
}

/** A long word is only a view into the text around it, and as a key it would keep all that text in memory. */
function detached(word) {
  return word.length > 12 ? Buffer.from(word).toString() : word;
}

function readOptions() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { top: { type: 'string', default: '10' }, encoding: { type: 'string' }, help: { type: 'boolean' } },
  });
  if (positionals.length > 1) throw new Error(`expected one file, got ${positionals.length}`);
  if (!/^[1-9]\d{0,14}$/.test(values.top))
    throw new Error(`--top needs a whole number of 1 or more, got "${values.top}"`);

  const [name = createRequire(import.meta.url).resolve('typescript/lib/lib.dom.d.ts')] = positionals;
  // npm runs scripts in the package's folder, and keeps the folder that the user was in as INIT_CWD.
  return { ...values, top: Number(values.top), file: resolve(process.env.INIT_CWD ?? '', name) };
}

/** Puts an error in one line, in the terms of this command. */
function explain(error) {
  if (error.syscall)
    return getSystemErrorMap().get(error.errno)[1].replace('illegal operation on a directory', 'is a folder');
  return error.message
    .replace(/^lines: /, '')
    .replace(/set the encoding option, .*/, 'name its encoding, as in --encoding windows-1252')
    .replace('set the encoding option', 'set --encoding')
    .replace(/expected encoding to be .*, got/, 'unknown --encoding')
    .replace(/the maxLineLength option allows \((\d+)\)/, '$1 characters')
    .replaceAll('\n', ' ');
}

let options;
try {
  options = readOptions();
  if (options.help) {
    console.log(USAGE);
  } else {
    const ranking = await mostFrequentWords(options);
    console.log(`${ranking.length > 0 ? 'Most frequent words' : 'No words'} in ${options.file}`);
    for (const [word, count] of ranking) console.log(`${String(count).padStart(10)}  ${word}`);
  }
} catch (error) {
  console.error(options ? `words: ${options.file}: ${explain(error)}` : `words: ${explain(error)} (see --help)`);
  process.exitCode = options ? 1 : 2;
}
