import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs, {
  chmodSync,
  closeSync,
  constants,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished, vi } from 'vitest';
import { displaced, placeAt } from '../../src/gnss/geodesy.ts';
import { distance } from '../../src/gnss/vector.ts';
import { ubxId, ubxPayload } from '../../src/protocols/ubx/frame.ts';
import { GNSS_IDS } from '../../src/protocols/ubx/signals.ts';
import { site } from '../../src/settings/site.ts';
import { diagnose } from '../../src/station/doctor/doctor.ts';
import { openForWriting } from '../../src/store/database.ts';
import { SITE_M, simulate } from '../protocols/fixtures.ts';
import { ublox } from '../sources/wire.ts';
import { sismon, startLive } from '../support/cli.ts';
import { portWith, secondsOf, withoutFrames } from '../support/feed.ts';
import { describeWith, shared } from '../support/needs.ts';
import { plugIn, ptyPair, speedOf } from '../support/pty.ts';
import { scratch } from '../support/scratch.ts';

// Only root can make a small disk, so the system's word on its free space is replaced.
function withFreeMb(freeMb) {
  const statfs = vi.spyOn(fs, 'statfsSync').mockReturnValue({ bsize: 1_000, bavail: 1_000 * freeMb });
  syncBuiltinESMExports();
  onTestFinished(() => {
    statfs.mockRestore();
    syncBuiltinESMExports();
  });
}

const [RAWX, SFRBX, NAV_PVT] = [0x0215, 0x0213, 0x0107];

/** The findings by status, each as one line. */
async function examine(options) {
  const usual = { listen: 0, site: SITE_M, passive: true, keepMb: 1, archiveMb: 1 };
  const { ok, findings } = await diagnose({ ...usual, db: join(scratch(), 'station.db'), ...options });
  const lines = (wanted) =>
    findings
      .filter(({ status }) => status === wanted)
      .map(({ check, message, remedy }) => `${check}: ${message} ${remedy ?? ''}`.trim());
  expect(ok).toBe(lines('problem').length === 0);
  return {
    problems: lines('problem'),
    warnings: lines('warning'),
    unchecked: lines('unchecked'),
    sound: lines('ok'),
  };
}

const only = (pattern) => [expect.stringMatching(pattern)];

/** For the checks that need no receiver. */
async function examineUnplugged(options) {
  const { problems, ...others } = await examine({ port: join(scratch(), 'absent'), ...options });
  expect(problems[0]).toMatch(/^link: .*absent is not there. Is the receiver plugged in\?/);
  return { problems: problems.slice(1), ...others };
}

/** Root may open anything. */
async function asPlainUser(action) {
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65_534);
  return action().finally(() => isRoot && process.seteuid(0));
}

async function listening(onSocket) {
  const server = createServer(onSocket).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return server;
}

describeWith(['socat'], 'doctor, on a pseudo-terminal', () => {
  it('waits for the ephemerides of a sound receiver, finds nothing wrong, and leaves no file', async () => {
    const folder = scratch();
    const port = await portWith(secondsOf({ systems: ['G', 'R'] }));
    const { sound, ...faults } = await examine({ port, db: join(folder, 'station.db') });
    expect(faults).toEqual({ problems: [], warnings: [], unchecked: [] });
    expect(sound.join('\n')).toMatch(
      /glonass-l1: \d+ tracked, \d+ with an ephemeris[\s\S]*site agrees.*: \d\.\d m sideways/,
    );
    expect(readdirSync(folder)).toEqual([]);
  });

  it('does not miss an ephemeris that has had no time to come', async () => {
    const [next, pty] = [secondsOf(), await ptyPair()];
    const first = Array.from({ length: 12 }, next);
    const device = { receive: () => Buffer.alloc(0), next: () => first.shift() ?? Buffer.alloc(0) };
    const { problems, unchecked } = await examine({
      port: pty.monitor,
      wait: 2,
      onListening: () => plugIn(device, pty, 300),
    });
    expect(problems).toEqual([]);
    expect(unchecked[0]).toMatch(/gps-l1: \d+ tracked for \d+ s, too short.*--wait/);
  });

  it('names a wrong speed, and the right one', async () => {
    const pty = await ptyPair();
    plugIn(ublox(), pty, 400);
    const { problems } = await examine({ port: pty.monitor, baud: 38_400 });
    expect(problems).toEqual(only(/^link: The speed is wrong: baud is 38400, but .* sends at 9600 baud/));
  });

  it('names the holder of a busy port, and does not touch it', async () => {
    const { monitor: port } = await ptyPair();
    const descriptor = openSync(port, constants.O_RDONLY | constants.O_NOCTTY);
    const holder = spawn('sleep', ['100'], { stdio: [descriptor] });
    closeSync(descriptor);
    onTestFinished(() => void holder.kill());
    const before = speedOf(port);
    const { problems } = await examine({ port });
    expect(problems).toEqual(only(`^link: .* is busy: sleep \\(process ${holder.pid}\\) has it open`));
    expect(speedOf(port)).toBe(before);
  });

  it('names missing raw output', async () => {
    const port = await portWith(withoutFrames(secondsOf(), (frame) => ubxId(frame) === RAWX));
    const { problems, warnings } = await examine({ port });
    expect(problems).toEqual(only(/^output: The receiver is not sending raw measurements.*UBX-RXM-RAWX/));
    expect(warnings).toEqual(only(/^configuration: With passive/));
  });

  it('names the one system without ephemerides', async () => {
    const isGlonass = (frame) => ubxId(frame) === SFRBX && ubxPayload(frame)[0] === GNSS_IDS.R;
    const port = await portWith(withoutFrames(secondsOf({ systems: ['G', 'R'] }), isGlonass));
    const { problems, warnings } = await examine({ port });
    expect([problems, warnings]).toEqual([only(/^ephemerides: .*GLONASS/), []]);
  });

  it('offers a second source to a receiver without ephemerides, and reads it', async () => {
    const silent = () => portWith(withoutFrames(secondsOf(), (frame) => ubxId(frame) === SFRBX));
    expect((await examine({ port: await silent() })).problems).toEqual(
      only(/^ephemerides: .*with navigation/),
    );
    const navigation = join(scratch(), 'other.ubx');
    writeFileSync(navigation, simulate(3, { warmStart: true }));
    const { problems, sound } = await examine({ port: await silent(), navigation });
    expect(problems).toEqual([]);
    expect(sound).toContainEqual(expect.stringMatching(/gps-l1: \d+ tracked, \d+ with an ephemeris/));
  });

  it('names a site that is 100 m off, and offers the right one', async () => {
    const port = await portWith(secondsOf());
    const { problems } = await examine({ port, site: displaced(placeAt(SITE_M), [60, 80, 0]) });
    expect(problems).toEqual(
      only(/^site: The configured site is (9[5-9]|10[0-5]) m from the measured position/),
    );
    expect(distance(site(problems[0].match(/position, (\S+),/)[1]), SITE_M)).toBeLessThan(10);
  });

  it('names an antenna that hears nothing', async () => {
    const port = await portWith(secondsOf({ faults: [{ kind: 'silent', system: 'G', at: 0 }] }));
    const { problems } = await examine({ port });
    expect(problems).toEqual(only(/^antenna: No satellite is tracked.*its cable/));
  });

  it('names a damaged link', async () => {
    const next = withoutFrames(secondsOf(), (frame) => ubxId(frame) === NAV_PVT);
    const { problems } = await examine({ port: await portWith(() => next().subarray(5)) });
    expect(problems).toContainEqual(expect.stringMatching(/^link: The link is damaged.*gpsd/));
  });

  it('names a silent port', async () => {
    const { problems } = await examine({ port: (await ptyPair()).monitor, wait: 1 });
    expect(problems).toEqual(only(/^link: Nothing came from the receiver.*power/));
  });

  it('names a port and a folder that this user may not open', async () => {
    const [ports, data] = [scratch(), scratch()];
    const { monitor: port } = await ptyPair(ports);
    await examineUnplugged({});
    for (const [path, mode] of [
      [port, 0],
      [ports, 0o755],
      [data, 0o555],
    ])
      chmodSync(path, mode);
    const { problems } = await asPlainUser(() => examine({ port, db: join(data, 'station.db') }));
    expect(problems).toEqual([
      expect.stringMatching(/^link: No permission to open .* dialout/),
      expect.stringContaining(`disk: Cannot write to ${data}: permission is denied.`),
    ]);
  });

  it('asks the station that holds the port, and takes no other for it', async () => {
    const { monitor: port } = await ptyPair();
    const [db, token] = [join(scratch(), 'live.db'), 'a-long-token'];
    const station = await startLive('monitor', '--port', port, '--db', db, '--token', token);
    await station.logged(/Reading/);
    const listen = new URL(station.url).host;
    const { problems, sound } = await examine({ port, db, listen, token });
    expect(problems).toEqual([]);
    expect(sound).toContainEqual(expect.stringContaining(`This station is running on ${station.url}`));
    expect((await examineUnplugged({ listen, token })).problems).toEqual(only(/^server: .*port is in use/));
  });
});

describeWith(['shared'], 'doctor, on recorded streams', () => {
  async function problemsOf(capture, date) {
    const bytes = readFileSync(shared(`data/captures/${capture}`));
    const server = await listening((socket) => socket.on('error', () => {}).write(bytes));
    return (await examine({ source: `tcp://127.0.0.1:${server.address().port}`, site: undefined, date }))
      .problems;
  }

  it('waits for a base that sends some ephemerides every five minutes', async () => {
    expect(await problemsOf('stromlo-2018-07-12.rtcm3', '2018-07-12')).toEqual([]);
  });

  it('names the systems that a base measures and sends no fitting ephemerides for', async () => {
    expect(await problemsOf('stromlo-a-2018-07-14.rtcm3', '2018-07-14')).toEqual([
      ...only(/^ephemerides: .*Galileo/),
      ...only(/^ephemerides: .*BeiDou/),
    ]);
  });
});

it('names a nearly full disk, and one that the caps would fill', async () => {
  withFreeMb(120);
  expect((await examineUnplugged({})).problems).toEqual(only(/^disk: .* is nearly full: 120 MB free/));
  withFreeMb(3_000);
  const { problems, warnings } = await examineUnplugged({ keepMb: 2_000, archiveMb: 1_000 });
  expect([problems, warnings]).toEqual([[], only(/3\.0 GB free.*grow by 3\.0 GB.*keep_mb/)]);
});

it("tells sismon's database from other files, and leaves them as they are", async () => {
  const folder = scratch();
  const faultsOf = async (name) => (await examineUnplugged({ db: join(folder, name) })).problems;
  openForWriting(join(folder, 'own.db')).close();
  new Sqlite(join(folder, 'other.db')).exec('CREATE TABLE t (a)').close();
  writeFileSync(join(folder, 'notes.txt'), 'hello');
  const before = readdirSync(folder);
  expect(await faultsOf('own.db')).toEqual([]);
  expect(await faultsOf('other.db')).toEqual(only(/is another program's database/));
  expect(await faultsOf('notes.txt')).toEqual(only(/is not a database/));
  expect(await faultsOf('absent/a.db')).toEqual(only(/folder .* is not there/));
  expect(readdirSync(folder)).toEqual(before);
});

it('names an address in use, and one that needs a token', async () => {
  const server = await listening((socket) => socket.destroy());
  const taken = await examineUnplugged({ listen: server.address().port });
  expect(taken.problems).toEqual(only(/^server: Cannot listen on .*the port is in use/));
  expect((await examineUnplugged({ listen: '0.0.0.0:0' })).problems).toEqual(only(/Set a token/));
});

it("names a caster's refusal, and not the password", async () => {
  const caster = await listening((socket) =>
    socket.once('data', () => socket.end('HTTP/1.1 401 No\r\n\r\n')),
  );
  const found = await examine({ source: `ntrip://me:hunter2@127.0.0.1:${caster.address().port}/BASE` });
  expect(found.problems).toEqual(only(/^link: .*refused the user name or password for BASE/));
  expect(JSON.stringify(found)).not.toContain('hunter2');
});

it('exits with 0 whatever it finds, with 1 under --strict, and with 2 for a bad configuration', () => {
  const config = join(scratch(), 'station.toml');
  writeFileSync(config, 'port = "absent"\ndb = "a.db"\nlisten = 0\n');
  const table = sismon('doctor', '--config', config);
  expect([table.status, table.stdout]).toEqual([
    0,
    expect.stringMatching(/link +PROBLEM .*not there[\s\S]*plugged in/),
  ]);
  const strict = sismon('doctor', '--config', config, '--strict', '--json');
  expect([strict.status, JSON.parse(strict.stdout).ok]).toEqual([1, false]);
  writeFileSync(config, 'prot = "absent"\n');
  expect(sismon('doctor', '--config', config)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/line 1: prot/),
  });
});
