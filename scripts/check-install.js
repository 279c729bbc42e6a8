// Installs sismon by the manual's own command, with the Node and npm on PATH, and replays a capture with it.
// It may compile SQLite, so CI does not run it. It installs into a temporary folder, or into the one given.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const SITE = '2176342.1,622738.8,5942954.1';

const [kept] = process.argv.slice(2);
const prefix = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), 'sismon-install-'));
const env = { ...process.env, npm_config_prefix: prefix };
const run = (program, args, cwd) => execFileSync(program, args, { cwd, env, encoding: 'utf8' }).trim();
const sismon = (...args) => run(join(prefix, 'bin/sismon'), [...args, '--site', SITE], prefix);

const [command] = readFileSync('docs/station/systemd.md', 'utf8').match(/^npm install --global .*$/m);
const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));

try {
  mkdirSync(prefix, { recursive: true });
  run('sh', ['-c', command]);
  sismon('simulate', '--duration', '60', '--out', 'station.ubx');
  assert.match(sismon('replay', 'station.ubx', '--db', 'station.db'), /^coverage +100\.0+%/im);
  console.log(
    `The install works on Node ${run('node', ['--version'])} with npm ${run('npm', ['--version'])}.`,
  );
} finally {
  rmSync(`${name}-${version}.tgz`, { force: true });
  if (!kept) rmSync(prefix, { recursive: true });
}
