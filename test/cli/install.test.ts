import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SISMON } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

/** Starts a demo in a Node that this script has changed. */
function startAfter(script) {
  const file = join(scratch(), 'change.cjs');
  writeFileSync(file, script);
  const args = ['--require', file, SISMON, 'demo', '--listen', '127.0.0.1:0'];
  return spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 60_000 });
}

it.each(['18.20.8', '20.9.0'])('says in one line that Node %s is too old', (version) => {
  expect(
    startAfter(`Object.defineProperty(process.versions, 'node', { value: '${version}' })`),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^sismon: Node \S+ is too old\. Install Node 20\.19 or later.*\n$/),
  });
});

it.each([
  ['built for another Node', 'ERR_DLOPEN_FAILED'],
  ['not built', 'MODULE_NOT_FOUND'],
])('says in one line what to do about an SQLite that is %s', (cause, code) => {
  const script = `process.dlopen = (_, file) => { throw Object.assign(new Error(file), { code: '${code}' }); }`;
  expect(startAfter(script)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`^sismon: SQLite .*${cause}.*"npm rebuild better-sqlite3" in .*\n$`),
  });
});

it("allows, in the manual's install, the script of every dependency that has one", () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const scripted = Object.entries(packages)
    .filter(([path, { hasInstallScript, dev }]) => path && hasInstallScript && !dev)
    .map(([path]) => path.split('node_modules/').at(-1));
  const [, allowed] = readFileSync('docs/station/systemd.md', 'utf8').match(
    /^npm install --global --allow-scripts=(\S+)/m,
  );
  expect(allowed.split(',').sort()).toEqual(scripted.sort());
});
