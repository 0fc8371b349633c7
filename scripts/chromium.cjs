// CommonJS, so that both jest and the benchmark can load it.
const { execFileSync } = require('node:child_process');
const { chromium } = require('playwright-core');

/** Starts the Chromium that `CHROMIUM` names, or the one on the `PATH`. */
exports.launchChromium = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
