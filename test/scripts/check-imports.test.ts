import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

function check(files: Record<string, string>): { status: number | null; said: string } {
  const root = mkdtempSync(join(tmpdir(), 'sismon-imports-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, source] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), source);
  }
  const { status, stderr } = spawnSync(process.execPath, ['scripts/check-imports.js', root], {
    encoding: 'utf8',
  });
  return { status, said: stderr.replaceAll(`${root}/`, '').trim() };
}

it('passes two ways down to one file', () => {
  const files = {
    'cli/a.ts': "import '../store/b.ts';\nimport '../gnss/c.ts';",
    'store/b.ts': "import '../gnss/c.ts';",
    'gnss/c.ts': '',
  };
  expect(check(files)).toEqual({ status: 0, said: '' });
});

it.each([
  "import { a } from './a.ts';",
  "import type { A } from './a.ts';",
  "export * from './a.ts';",
  "await import(\n  './a.ts'\n);",
])('catches a circle that is closed by %j', (source) => {
  expect(
    check({ 'cli/a.ts': "import './b.ts';", 'cli/b.ts': "import './c.ts';", 'cli/c.ts': source }),
  ).toEqual({
    status: 1,
    said: 'A circle of imports: cli/a.ts → cli/b.ts → cli/c.ts → cli/a.ts',
  });
});

it.each([
  ['standards/a.ts', "import type { B } from '../figures/b.ts';", 'standards may not import from figures'],
  ['cli/a.ts', "import '../hub/b.ts';", 'only the hub, its command and its page may import from hub'],
  ['monitor/a.ts', "import 'node:fs';", 'monitor only computes, so it may not import node:fs'],
  ['monitor/a.ts', 'Date.now();', 'monitor only computes, so it may not use Date.now'],
])('refuses %s with %j', (name, source, fault) => {
  expect(check({ [name]: source })).toEqual({ status: 1, said: `${name}: ${fault}` });
});
