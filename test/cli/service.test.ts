import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { startWatchdog } from '../../src/cli/daemon.ts';
import { until } from '../support/cli.ts';
import { describeWith } from '../support/needs.ts';
import { scratch } from '../support/scratch.ts';

// Node cannot open a Unix datagram socket, and socat would keep the descriptor that systemd-notify waits on.
const LISTENER = `use Socket; $| = 1; socket(S, AF_UNIX, SOCK_DGRAM, 0); bind(S, pack_sockaddr_un($ARGV[0])) or die;
  print "$m\\n" while defined recv(S, $m, 4096, 0)`;

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describeWith(['systemd-analyze'], 'the units', () => {
  it.each(['sismon.service', 'sismon-hub.service', 'sismon@ttyACM0.service'])(
    '%s verifies without a remark',
    (unit) => {
      const { status, stderr } = spawnSync('systemd-analyze', ['verify', `systemd/${unit}`], {
        encoding: 'utf8',
      });
      expect(stderr).not.toContain('sismon');
      expect(status, stderr).toBe(0);
    },
  );
});

describeWith(['systemd-notify', 'perl'], 'the watchdog', () => {
  function start(socket, warn = undefined) {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    vi.stubEnv('NOTIFY_SOCKET', socket);
    vi.stubEnv('WATCHDOG_USEC', '120000000');
    vi.stubEnv('WATCHDOG_PID', String(process.pid));
    return startWatchdog(warn);
  }

  it('does nothing outside systemd', () => {
    start(undefined);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('tells that it is ready, then pings until stopped', async () => {
    const socket = join(scratch(), 'notify');
    const listener = spawn('perl', ['-e', LISTENER, socket]);
    onTestFinished(() => listener.kill());
    let heard = '';
    listener.stdout.on('data', (text) => (heard += text));
    await until(() => existsSync(socket));
    const watchdog = start(socket);
    await until(() => heard.includes('READY=1'));
    vi.advanceTimersByTime(60_000);
    await until(() => heard.match(/WATCHDOG=1/g)?.length === 2);
    watchdog.stop();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('warns if systemd cannot be told', async () => {
    const warn = vi.fn();
    start(join(scratch(), 'absent'), warn).stop();
    await until(() => warn.mock.calls.length > 0);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('Cannot notify systemd'));
  });
});
