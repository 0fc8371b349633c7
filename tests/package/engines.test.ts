import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { projectWith, run, tarball, tool } from './support';

const CASES = 15;

let project;
beforeAll(() => {
  project = projectWith(tarball);
  cpSync(join(__dirname, 'smoke'), join(project, 'smoke'), { recursive: true });
  writeFileSync(join(project, 'smoke/package.json'), '{ "type": "module" }');
});

function expectAllToPass(outcomes, count) {
  const side = (key) => Object.entries(outcomes).map(([name, outcome]) => [name, outcome[key]]);
  expect(side('actual')).toEqual(side('expected'));
  expect(side('actual')).toHaveLength(count);
}

test.each(['node20', 'node22', 'node24', 'node26', 'bun', 'deno'])('the smoke suite passes on %s', (engine) => {
  const args = engine === 'deno' ? ['run', '--allow-read', '--node-modules-dir=manual'] : [];
  expectAllToPass(JSON.parse(run(project, tool(engine), ...args, 'smoke/server.js')), CASES);
});

describe('Chromium', () => {
  const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";
  const pageWith = (...scripts) =>
    `<!doctype html><button>Go</button>${['/watch.js', ...scripts].map((src) => `<script src="${src}"></script>`).join('')}`;
  let server;
  let browser;
  let logClosed;

  beforeAll(async () => {
    const files = {
      '/': pageWith('/polyfill.js', '/page.js'),
      '/offender': pageWith('/offender.js'),
      '/watch.js': "violations = []; addEventListener('securitypolicyviolation', (e) => violations.push(e.blockedURI))",
      '/offender.js': "try { new Function('') } catch {}",
      '/polyfill.js': readFileSync(join(project, 'node_modules/hiterator/dist/polyfill/global.min.js')),
      '/page.js': buildSync({ entryPoints: [join(project, 'smoke/page.js')], bundle: true, write: false })
        .outputFiles[0].text,
    };
    server = createServer(({ url }, response) => {
      response.setHeader('content-security-policy', POLICY);
      response.setHeader('content-type', `text/${url.endsWith('.js') ? 'javascript' : 'html'}; charset=utf-8`);
      if (url !== '/log') return response.end(files[url]);
      // This body never ends, so only the chain's early exit can close it.
      logClosed = once(response, 'close');
      response.write('first é\r\nsecond\nthi');
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? run(project, 'which', 'chromium'),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
    });
  });

  afterAll(async () => {
    await browser?.close();
    server.closeAllConnections();
    server.close();
  });

  async function visit(path) {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
    await page.click('button', { clickCount: 2 });
    return page;
  }

  test('the smoke suite passes under a strict Content Security Policy, with no violation', async () => {
    const page = await visit('/');
    expectAllToPass(await page.evaluate('window.outcomes'), CASES + 2);
    await logClosed;
    expect(await page.evaluate('violations')).toEqual([]);
  });

  test('the page does report a caught new Function', async () => {
    const page = await visit('/offender');
    expect(await page.evaluate('violations')).not.toEqual([]);
  });
});
