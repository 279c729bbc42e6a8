import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { distance } from '../../src/gnss/vector.ts';
import { blocksToTerminal } from '../../src/render/kit/terminal.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { initialise } from '../../src/station/init/init.ts';
import { SITE_M } from '../protocols/fixtures.ts';
import { SISMON, startLive } from '../support/cli.ts';
import { portWith, secondsOf } from '../support/feed.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

const unplugged = () => ({ port: join(scratch(), 'absent') });

/** A person who gives these answers, and then ends the input. The computer's own ports are left alone. */
async function init(options, ...answers) {
  const out = options.out ?? join(scratch(), 'station.toml');
  let said = '';
  const user = {
    isPresent: true,
    tell: (blocks) => (said += `${blocksToTerminal(blocks)}\n`),
    ask: async () => answers.shift() ?? null,
  };
  const written = await initialise({ among: [unplugged().port], ...options, out }, user);
  return { written, said, out, settings: await loadSettings({ config: out }) };
}

describeWith(['socat'], 'init, on a pseudo-terminal', () => {
  it('finds the receiver, offers its position, and writes what the monitor runs on', async () => {
    const port = await portWith(secondsOf());
    const among = [unplugged().port, port];
    const { said, out, settings, written } = await init(
      { among, passive: true, listen: '0' },
      'roof',
      'measured',
    );
    expect(said).toMatch(/measured +55\.49\d+,8\.45\d+,[\d.]+\. It is some metres off/);
    expect(settings).toMatchObject({ port, station: 'roof', db: join(out, '../sismon.db') });
    expect(distance(settings.site, SITE_M)).toBeLessThan(10);
    expect(written.next).toContain(`sismon monitor --config ${out}`);
    const monitor = await startLive('monitor', '--config', out);
    await expect
      .poll(async () => (await fetch(`${monitor.url}/healthz`)).status, { timeout: 60_000 })
      .toBe(200);
  });

  it('does not pass the measured position off as a survey', async () => {
    const { out, settings, written } = await init({ port: await portWith(secondsOf()) });
    expect(settings.site).toBeUndefined();
    expect(readFileSync(out, 'utf8')).toMatch(/^# site = "55\.49/m);
    expect(written.notes).toEqual([expect.stringContaining('no verdict on predictable accuracy')]);
  });
});

it.each(['007', 'true', '2024-01-02', '1e3', 'a "b" \\c # d', "O'Higgins", 'Tromsø'])(
  'keeps the name %s as text',
  async (name) => {
    expect((await init(unplugged(), name)).settings.station).toBe(name);
  },
);

it('asks again after a bad answer, and says why', async () => {
  const answers = [
    '',
    join(scratch(), 'absent'),
    '"roof"',
    '53,25 -9,12 65',
    'measured',
    `53°15'09"N 9°07'39"W 65`,
  ];
  const { said, settings } = await init({}, ...answers);
  expect(said).toMatch(
    /No receiver was heard[\s\S]*is not there[\s\S]*decimal commas[\s\S]*No position was measured/,
  );
  expect(settings.station).toBe('roof');
  expect(distance(settings.site, [3_775_816.11, -606_646.65, 5_087_457.31])).toBeLessThan(0.01);
});

it('writes nothing if the input ends before a receiver is named', async () => {
  const out = join(scratch(), 'station.toml');
  await expect(init({ out })).rejects.toThrow(/--port or --source/);
  expect(existsSync(out)).toBe(false);
});

it('replaces a file only when told to', async () => {
  const out = join(scratch(), 'station.toml');
  writeFileSync(out, '# mine');
  for (const answers of [[], [''], ['no']])
    await expect(init({ ...unplugged(), out }, ...answers)).rejects.toThrow(/it exists.*--force/);
  expect(readFileSync(out, 'utf8')).toBe('# mine');
  expect((await init({ ...unplugged(), out }, 'Y', 'first')).settings.station).toBe('first');
  expect((await init({ ...unplugged(), out, force: true }, 'second')).settings.station).toBe('second');
});

it('keeps a password and a new token to a file that only its owner reads', async () => {
  const caster = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  onTestFinished(() => void caster.close());
  await once(caster, 'listening');
  const source = `ntrip://me:hunter2@127.0.0.1:${caster.address().port}/BASE`;
  const { said, written, out, settings } = await init({ listen: '0.0.0.0:8750' }, source.slice(8), source);
  expect(settings).toMatchObject({ source, token: expect.stringMatching(/^[\da-f]{32}$/) });
  expect(said + JSON.stringify(written)).not.toMatch(new RegExp(`hunter2|${settings.token}`));
  expect(statSync(out).mode & 0o077).toBe(0);
});

it('takes piped answers, and does not hang on a pipe that stays open', async () => {
  const args = [SISMON, 'init', '--port', unplugged().port, '--json'];
  const input = Buffer.from('\ufeffroof\r\n53.25,-9.12,65\r\n', 'utf16le');
  const piped = spawnSync(process.execPath, args, { cwd: scratch(), input, encoding: 'utf8' });
  expect(JSON.parse(piped.stdout)).toMatchObject({
    config: 'sismon.toml',
    station: 'roof',
    site: '53.25,-9.12,65',
  });

  const cwd = scratch();
  const child = spawn(process.execPath, args, { cwd });
  onTestFinished(() => void child.kill());
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(existsSync(join(cwd, 'sismon.toml'))).toBe(true);
});
