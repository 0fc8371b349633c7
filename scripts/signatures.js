// Writes the public signatures of each entry to signatures/, so that a change to a released type shows in the diff.
// With --check it writes nothing, and fails if a report is out of date. It reads the build.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

// API Extractor does not report `declare global`, so the polyfill is left out. Its declarations are committed in types/.
const ENTRIES = ['index', 'disk', 'operators'];

// API Extractor follows every name, so it needs the DOM's `ReadableStream`, which a user may lack.
const COMPILER_OPTIONS = { strict: true, target: 'es2022', module: 'nodenext', lib: ['es2022', 'dom'], types: [] };
const IGNORED = { default: { logLevel: 'none', addToApiReportFile: false } };

/** Installs the main entry's types as a dependency, so that other reports import them and do not repeat them. */
function setUp(folder) {
  writeFileSync(join(folder, 'package.json'), '{ "name": "hiterator" }');
  for (const file of ['package.json', 'dist/index.d.cts']) {
    cpSync(join(ROOT, file), join(folder, 'node_modules/hiterator', file));
  }
}

function extract(entry, folder) {
  const declarations = join(folder, `${entry}.d.cts`);
  cpSync(join(ROOT, `dist/${entry}.d.cts`), declarations);
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { files: [declarations], compilerOptions: COMPILER_OPTIONS } },
      apiReport: {
        enabled: true,
        // A type that is not exported by name is still part of each signature that uses it.
        includeForgottenExports: true,
        reportFileName: entry,
        reportFolder: folder,
        reportTempFolder: folder,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: IGNORED,
        tsdocMessageReporting: IGNORED,
      },
    },
  });
  const messageCallback = (message) => void (message.handled = message.logLevel !== 'error');
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded) {
    throw new Error(`API Extractor could not read dist/${entry}.d.cts.`);
  }
  return readFileSync(join(folder, `${entry}.api.md`), 'utf8');
}

/** API Extractor notes in comments what the doc comments say or lack, which is no part of a signature. */
function withoutComments(report) {
  return report
    .replace(/^ *\/\/.*\n/gm, '')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/\n\n(?=[ }])/g, '\n');
}

const isCheck = process.argv.includes('--check');
const scratch = mkdtempSync(join(tmpdir(), 'signatures-'));
try {
  setUp(scratch);
  for (const entry of ENTRIES) {
    const name = `signatures/${entry}.api.md`;
    const path = join(ROOT, name);
    const report = withoutComments(extract(entry, scratch));
    if (!isCheck) {
      mkdirSync(join(ROOT, 'signatures'), { recursive: true });
      writeFileSync(path, report);
    } else if (!existsSync(path) || readFileSync(path, 'utf8') !== report) {
      console.error(`${name} is out of date. Run \`npm run signatures\`, and review the diff.`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
