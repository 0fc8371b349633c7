// Real servers, each with its data in a temporary folder and reachable only from this machine.
import { execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { MongoClient } from 'mongodb';
import { run, tool } from '../support';
import { until } from './waiting';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';
const NOBODY = 65534;
const START_PATIENCE_MS = 120_000;

/** Runs a server until its log matches `ready`. Gives a function that stops it and removes `folder`. */
async function launch(folder: string, ready: RegExp, command: string, args: string[], options: SpawnOptions = {}) {
  const server = spawn(command, args, { cwd: folder, ...options });
  const closed = once(server, 'close');
  let log = '';
  for (const stream of [server.stdout!, server.stderr!]) stream.on('data', (chunk) => (log += chunk));

  async function stop() {
    server.kill('SIGINT');
    await closed;
    rmSync(folder, { recursive: true });
  }

  try {
    await until('the server is up', () => ready.test(log) || server.exitCode !== null, START_PATIENCE_MS);
    if (server.exitCode !== null) throw new Error('It exited');
  } catch (cause) {
    await stop();
    throw new Error(`${command} did not start:\n${log}`, { cause });
  }
  return stop;
}

/** Debian keeps the server's programs off PATH. Elsewhere they are expected on it. */
function postgresProgram(name: string) {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  return versions.map((version) => join(DEBIAN_POSTGRES, version, 'bin', name)).findLast(existsSync) ?? name;
}

export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'postgres-'));
  // PostgreSQL refuses to run as root.
  const owner = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const options = { cwd: folder, ...owner };
  const setUp = ['-D', 'data', '--username=test', '--auth=trust', '--no-locale', '--no-sync'];
  execFileSync(postgresProgram('initdb'), setUp, options);
  const args = ['-D', 'data', '-k', folder, '-p', '5432', '-c', 'listen_addresses=', '-c', 'fsync=off'];
  const stop = await launch(folder, /ready to accept connections/, postgresProgram('postgres'), args, options);
  // The port only names the socket's file.
  return { address: { host: folder, port: 5432, user: 'test', database: 'postgres' }, stop };
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Serves a Cloudflare Worker, given as the text of a module. */
export async function startWorker(script: string) {
  // The package's command is a wrapper that passes on no signal, so this asks it for the real program.
  const workerd = run(dirname(tool('workerd')), process.execPath, '-p', "require('..').default");
  const folder = mkdtempSync(join(tmpdir(), 'workerd-'));
  const address = `127.0.0.1:${await freePort()}`;
  const config = `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        modules = [(name = "worker", esModule = embed "script.js")],
        compatibilityDate = "2026-01-01",
      ))],
      sockets = [(name = "http", address = "${address}", http = (), service = "main")],
    );
  `;
  writeFileSync(join(folder, 'script.js'), script);
  writeFileSync(join(folder, 'config.capnp'), config);
  const stop = await launch(folder, /"listen"/, workerd, ['serve', 'config.capnp', '--control-fd=1']);
  return { url: `http://${address}`, stop };
}

/** A replica set of one, since a lone server has no change streams. */
export async function startMongo() {
  const mongod = tool('mongodb');
  const folder = mkdtempSync(join(tmpdir(), 'mongodb-'));
  const port = await freePort();
  const args = [
    '--dbpath',
    folder,
    '--replSet',
    'test',
    '--bind_ip',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--nounixsocket',
  ];
  // By default a primary lingers for 15 s after it is told to stop.
  args.push('--setParameter', 'shutdownTimeoutMillisForSignaledShutdown=0');
  const stopServer = await launch(folder, /Waiting for connections/, mongod, args);
  const client = new MongoClient(`mongodb://127.0.0.1:${port}`, { directConnection: true });
  const stop = () => client.close().finally(stopServer);
  try {
    const admin = client.db('admin');
    await admin.command({ replSetInitiate: { _id: 'test', members: [{ _id: 0, host: `127.0.0.1:${port}` }] } });
    await until('it is primary', async () => (await admin.command({ hello: 1 })).isWritablePrimary, START_PATIENCE_MS);
  } catch (error) {
    await stop();
    throw error;
  }
  return { client, stop };
}
