import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { verify } from '../../src/testbench/verify.ts';
import { SISMON, until } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { linesOf, scenarioFile } from './scenario.ts';

const ALLOWED = { allowPrograms: true };

function bench({
  before = ['touch', 'before'],
  after = ['touch', 'after'],
  timeout = 30,
  within = 5,
  duration = 3,
}) {
  const folder = scratch();
  const path = scenarioFile(
    `duration = ${duration}\nexpect.first_fix = [{ within = ${within} }]
    programs = { before = ${JSON.stringify(before)}, after = ${JSON.stringify(after)}, timeout = ${timeout} }`,
    folder,
  );
  return { path, folder, has: (name) => existsSync(join(folder, name)) };
}

it('runs nothing without the flag', async () => {
  const { path, has } = bench({});
  for (const options of [{}, { allowPrograms: false }, { allowPrograms: 'false' }])
    await expect(verify(path, options)).rejects.toThrow(/would run "touch".*--allow-programs/);
  expect([has('before'), has('after')]).toEqual([false, false]);
});

it("passes the arguments as they are, in the scenario's folder", async () => {
  const { path, has } = bench({ before: ['touch', ' $HOME; two * words'] });
  expect((await verify(path, ALLOWED)).passed).toBe(true);
  expect([has(' $HOME; two * words'), has('after')]).toEqual([true, true]);
});

it.each([
  [['false'], /before the run \("false"\) exited with 1/],
  [['./absent'], /was not found/],
  [['touch a'], /No shell splits it/],
  [['./scenario.toml'], /is not executable/],
])('runs the second when the first, %j, fails', async (before, cause) => {
  const { path, has } = bench({ before });
  await expect(verify(path, ALLOWED)).rejects.toThrow(cause);
  expect(has('after')).toBe(true);
});

it('runs the second when the run stops on an error', async () => {
  const { path, folder, has } = bench({});
  const options = { ...ALLOWED, site: '1,2,3', capture: join(folder, 'absent.ubx') };
  await expect(verify(path, options)).rejects.toThrow(/absent\.ubx/);
  expect(has('after')).toBe(true);
});

it('stops a program that outlasts its time, with its children, and fails the scenario', async () => {
  const after = ['sh', '-c', 'trap "" TERM; sleep 30 & echo $! > pid; wait'];
  const { path, folder } = bench({ after, timeout: 1 });
  expect(linesOf(await verify(path, ALLOWED)).at(-1)).toBe(
    'FAIL it ("sh") did not end within 1 s, and was stopped',
  );
  const stat = `/proc/${Number(readFileSync(join(folder, 'pid'), 'utf8'))}/stat`;
  await until(() => !existsSync(stat) || / Z /.test(readFileSync(stat, 'utf8')));
});

it.each(['"touch a"', '[]', '["sleep", 1]'])('refuses before = %s', async (value) => {
  await expect(verify(scenarioFile(`[programs]\nbefore = ${value}`), ALLOWED)).rejects.toThrow(
    /line 3: programs.before must/,
  );
});

it('runs the second on Ctrl-C', async () => {
  const { path, has } = bench({ duration: 86_400 });
  const child = spawn(process.execPath, [SISMON, 'verify', path, '--allow-programs'], { stdio: 'ignore' });
  onTestFinished(() => child.kill('SIGKILL'));
  await until(() => has('before'));
  child.kill('SIGINT');
  expect([(await once(child, 'close'))[0], has('after')]).toEqual([130, true]);
});
