import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { SISMON } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

it('each command of the tutorial prints what the page says', () => {
  const [bin, cwd] = [scratch(), scratch()];
  writeFileSync(join(bin, 'sismon'), `#!/bin/sh\nexec "${process.execPath}" "${SISMON}" "$@"\n`, {
    mode: 0o755,
  });
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  const page = readFileSync('docs/test-bench/first-test.md', 'utf8');
  const steps = [...page.matchAll(/```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?/gs)];
  expect(steps).toHaveLength(5);
  for (const [, commands, output = ''] of steps) {
    const { status, stdout, stderr } = spawnSync('sh', ['-c', commands], { cwd, env, encoding: 'utf8' });
    expect([status, stdout], stderr).toEqual([0, output]);
  }
  expect(existsSync(join(cwd, page.match(/Open `(.*?)`/)[1]))).toBe(true);
});
