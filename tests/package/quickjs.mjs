// `qjs quickjs.mjs <script>` runs the script with no host global but `print`.
import * as os from 'os';
import * as std from 'std';

const [, script] = globalThis.scriptArgs;
for (const name of ['console', 'performance', 'scriptArgs', '__loadScript']) delete globalThis[name];
std.loadScript(script);

// The timer fires once every promise job has run. Exiting then skips the engine's check for leaks, which its own
// `Iterator.prototype.map` fails in 2025.09.13: `[{}].values().map(() => 1).toArray()` is enough.
os.setTimeout(() => std.exit(0), 0);
