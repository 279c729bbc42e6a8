import { writeFileSync } from 'node:fs';
import { Server } from 'node:net';
import { join } from 'node:path';
import { NEVER } from 'rxjs';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { withPassword } from '../../src/settings/password.ts';
import { parseSource } from '../../src/sources/link/network/address.ts';
import { startOnLink, startStation } from '../../src/station/station.ts';
import { mockCaster } from '../support/caster.ts';
import { until } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe('an address to listen on', () => {
  /** Loopback plays the address that is not there yet. */
  function refuseOnce(code) {
    vi.spyOn(Server.prototype, 'listen').mockImplementationOnce(function () {
      process.nextTick(() => this.emit('error', Object.assign(new Error(code), { code })));
      return this;
    });
  }
  const lines = [];
  const write = (line) => lines.push(line);
  const start = () =>
    startOnLink(
      NEVER,
      { listen: { host: '127.0.0.1', port: 0 } },
      { info: write, warn: write, error: write },
    );

  it('is waited for while the station runs', async () => {
    refuseOnce('EADDRNOTAVAIL');
    const station = await start();
    onTestFinished(station.stop);
    expect(lines).toEqual([expect.stringMatching(/no such address.*listens when it can/)]);
    await until(() => lines.some((line) => line.startsWith('Listening')));
    expect((await fetch(`http://${station.address}/metrics`)).status).toBe(200);
  });

  it('still stops the start if waiting would not help', async () => {
    refuseOnce('EACCES');
    await expect(start()).rejects.toThrow(/permission is denied/);
  });
});

describe("a caster's password", () => {
  const PASSWORD = 'p@s s:/%ø';
  function saved(content) {
    const file = join(scratch(), 'password');
    writeFileSync(file, content);
    return file;
  }
  const loginOf = (address, file) => parseSource(withPassword('source', [address], file)[0]).login;

  it('reaches each caster, from the environment or a file', async () => {
    vi.stubEnv('SISMON_SOURCE_PASSWORD', 'p@ss');
    const casters = [await mockCaster(() => {}), await mockCaster(() => {})];
    const [source, navigation] = casters.map(({ name }) => `ntrip://me@${name}/ROOF`);
    const options = { source, navigation, navigationPasswordFile: saved('word') };
    const station = await startStation({ ...options, db: join(scratch(), 'a.db'), listen: 0 });
    onTestFinished(station.stop);
    await until(() => casters.every(({ requests }) => requests.length > 0));
    expect(casters[0].requests[0].text).toContain(`Basic ${btoa('me:p@ss')}`);
    expect(casters[1].requests[0].text).toContain(`Basic ${btoa('me:word')}`);
  });

  it('goes to one caster only', () => {
    vi.stubEnv('SISMON_NAVIGATION_PASSWORD', 'word');
    const others = ['ntrip://open/A', 'ntrip://me:own@other/A', 'folder'];
    expect(withPassword('navigation', ['ntrip://me@one/A', ...others])).toEqual([
      'ntrip://me:word@one/A',
      ...others,
    ]);
    expect(() => withPassword('navigation', ['ntrip://me@one/A', 'ntrip://me@two/A'])).toThrow(/one caster/);
  });

  it.each([
    PASSWORD,
    `${PASSWORD} \n \n`,
    `\ufeff${PASSWORD}\r\n`,
    Buffer.from(`\ufeff${PASSWORD}\r\n`, 'utf16le'),
  ])('comes from a file as any editor saves it (%#)', (content) => {
    vi.stubEnv('SISMON_SOURCE_PASSWORD', 'overridden');
    expect(loginOf('ntrip://me@example.org@caster:2101/ROOF', saved(content))).toEqual({
      user: 'me@example.org',
      password: PASSWORD,
    });
  });

  it('leaves a password in the address, and a bare stream, as they are', () => {
    expect(loginOf('ntrip://me:own@caster/ROOF', saved('other')).password).toBe('own');
    expect(loginOf('tcp://receiver:1', saved('other'))).toBeUndefined();
  });

  it('says what is wrong with the file, without quoting it', () => {
    const address = 'ntrip://me@caster/ROOF';
    expect(() => loginOf(address, join(scratch(), 'absent'))).toThrow(/no such file/);
    expect(() => loginOf(address, saved('\n'))).toThrow(/is empty/);
    expect(() => loginOf(address, saved('me\nSECRET'))).toThrow(/^(?!.*SECRET).*on one line/s);
    expect(() => loginOf('ntrip://caster:2101/ROOF', saved('a'))).toThrow(/has no user/);
  });
});
