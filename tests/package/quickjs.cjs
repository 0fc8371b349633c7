// `node quickjs.cjs <the manifest of quickjs-emscripten> <script>` runs the script with no host global but `print`.
const { readFileSync } = require('node:fs');
const { createRequire } = require('node:module');

const [manifest, script] = process.argv.slice(2);

createRequire(manifest)('quickjs-emscripten')
  .getQuickJS()
  .then((engine) => {
    const context = engine.newContext();
    const print = context.newFunction('print', (text) => console.log(context.getString(text)));
    context.setProp(context.global, 'print', print);
    context.unwrapResult(context.evalCode(readFileSync(script, 'utf8')));
    context.unwrapResult(context.runtime.executePendingJobs());
  });
