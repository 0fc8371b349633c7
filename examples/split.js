// Splits JSON Lines into a new file for each value of one field. If one file fails, all stop, and so does the reading.
//
//   node examples/split.js FIELD FOLDER < examples/data/orders.jsonl
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { aiter } from 'hiterator';

const [field, folder] = process.argv.slice(2);
if (!folder) throw new Error('Usage: node examples/split.js FIELD FOLDER < FILE');

/** The encoding keeps a value such as `../x` inside the folder. */
const fileOf = (line) => join(folder, `${encodeURIComponent(JSON.parse(line)[field])}.jsonl`);

function write(lines, file) {
  const blocks = lines.batch(1000, 100).map((batch) => `${batch.join('\n')}\n`);
  return writeFile(file, blocks, { flag: 'wx' });
}

try {
  const files = await aiter(process.stdin)
    .lines()
    .filter((line) => line.trim() !== '')
    .route(fileOf, write);
  for (const file of files.keys()) console.log(file);
} catch (error) {
  console.error(`split: ${error.message}`);
  process.exitCode = 1;
}
