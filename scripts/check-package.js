// Packs the last build and uses it from outside the checkout, where only the declared dependencies can be found.
// Given a folder in which sismon is already installed, it checks that installation instead.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';

const TIMEOUT_MS = 120_000;

/** That of the library's examples in docs/integrate/api.md, one of which reads the capture made here. */
const EXAMPLE_SITE = '2176342.1,622738.8,5942954.1';

const [installed] = process.argv.slice(2);
const project = installed ? resolve(installed) : mkdtempSync(join(tmpdir(), 'sismon-package-'));
const home = join(project, 'node_modules/sismon');

const run = (program, args, cwd = project) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', timeout: TIMEOUT_MS });
const manifest = () => JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
const command = () => join(home, manifest().bin.sismon);
const sismon = (...args) => run(command(), args);

/** Links the checkout's dependencies, since installing them may mean compiling SQLite. */
function install() {
  run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', project], '.');
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  mkdirSync(home, { recursive: true });
  run('tar', ['-xzf', `${name}-${version}.tgz`, '-C', home, '--strip-components=1']);
  for (const dependency of [...Object.keys(manifest().dependencies), '@types/node', '@types/ws']) {
    const link = join(project, 'node_modules', dependency);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', dependency), link);
  }
}

async function demo() {
  const child = spawn(command(), ['demo', '--listen', '127.0.0.1:0'], { cwd: project, timeout: TIMEOUT_MS });
  const closed = once(child, 'close');
  child.stderr.pipe(process.stderr);
  try {
    let url;
    for await (const line of createInterface(child.stdout)) {
      url = line.match(/http:\S+/)?.[0];
      if (url) break;
    }
    assert(url, 'The demo named no dashboard.');
    for (const path of ['/', '/app.js', '/app.css', '/metrics', '/api/live', '/api/openapi.json']) {
      const response = await fetch(url + path);
      assert(response.ok && (await response.text()), `${path} gave ${response.status}.`);
    }
  } finally {
    child.kill();
    await closed;
  }
}

function replay() {
  sismon('simulate', '--site', EXAMPLE_SITE, '--duration', '60', '--out', 'station.ubx');
  const report = sismon('replay', 'station.ubx', '--site', EXAMPLE_SITE, '--db', 'station.db', '--full');
  assert.match(report, /^coverage +100\.0+%/im);
}

/** Large enough to be shared among workers. Without their script it would only be slower. */
function coverage() {
  assert(existsSync(join(home, 'dist/coverage-worker.js')));
  assert.match(sismon('coverage', '--nominal', 'gps'), /^all +99\.9\d+%/m);
}

/** Compiles and runs the examples of the manual. Each must end by itself. */
async function library() {
  const examples = [
    ...readFileSync(join(home, 'docs/integrate/api.md'), 'utf8').matchAll(/```ts\n(.*?)```/gs),
  ];
  const names = ['station', 'files', 'operators'];
  assert.equal(examples.length, names.length);
  for (const [index, name] of names.entries())
    writeFileSync(join(project, `${name}.mts`), examples[index][1]);
  writeFileSync(join(project, 'follow.mts'), readFileSync(join(home, 'clients/follow.ts')));
  assert(existsSync(join(home, 'clients/follow.py')));
  const strict = ['--strict', '--skipLibCheck', 'false', '--module', 'nodenext', '--types', 'node'];
  run(resolve('node_modules/.bin/tsc'), [...strict, 'follow.mts', ...names.map((name) => `${name}.mts`)]);
  assert.match(run(process.execPath, ['files.mjs']), /^Availability: 1\nPassed: true\n$/);
  assert.match(run(process.execPath, ['operators.mjs']), /eastM/);

  const args = ['simulate', '--listen', '127.0.0.1:0', '--site', EXAMPLE_SITE];
  const receiver = spawn(command(), args, { cwd: project, timeout: TIMEOUT_MS });
  const closed = once(receiver, 'close');
  try {
    const [line] = await once(createInterface(receiver.stderr), 'line');
    const printed = run(process.execPath, ['station.mjs', line.match(/tcp:\S+/)[0]]);
    assert.match(printed, /^The dashboard is at http:\S+\n{[^}]*good: [1-9][^}]*}\n$/);
  } finally {
    receiver.kill();
    await closed;
  }
}

/** The heavy packages are CommonJS, so `require.cache` lists those that are loaded. */
function laziness() {
  const script = `import('sismon').then(async ({ readReport }) => {
    const heavy = () => Object.keys(require.cache).join().match(/better-sqlite3|serialport\\/bindings|nats-io|pino/g);
    console.log(heavy());
    await readReport({ db: 'station.db' });
    console.log(...new Set(heavy()));
  })`;
  assert.equal(run(process.execPath, ['-e', script]), 'null\nbetter-sqlite3\n');
}

try {
  if (!installed) install();
  for (const check of [demo, replay, coverage, library, laziness]) {
    await check();
    console.log(`The package's ${check.name} works.`);
  }
} finally {
  if (!installed) rmSync(project, { recursive: true });
}
