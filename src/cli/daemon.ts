import { execFile } from 'node:child_process';
import type { Running } from '../station/api.ts';
import type { Log } from '../station/log.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const PINGS_PER_TIMEOUT = 4;
const NOTIFY_TIMEOUT_MS = 10_000;

/** Waits for a live run to end, and stops it on a signal. A second signal ends the process at once. */
export async function runAsDaemon(running: Running, log: Log): Promise<void> {
  const stop = (): void => {
    for (const signal of SIGNALS) process.off(signal, stop);
    void running.stop();
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  const watchdog = startWatchdog((message) => log.warn(message));
  await running.stopped.finally(watchdog.stop);
}

/**
 * Tells systemd that the monitor is ready, and then that its event loop still turns. A lost link does not
 * stop the pings, as a restart would not mend it. Outside systemd this does nothing.
 */
export function startWatchdog(warn: (message: string) => void = console.warn): { stop(): void } {
  const { NOTIFY_SOCKET, WATCHDOG_USEC, WATCHDOG_PID = process.pid } = process.env;
  if (!NOTIFY_SOCKET) return { stop() {} };
  let failing = false;
  // Node has no Unix datagram sockets. A child speaks for it, which takes NotifyAccess=all in the unit.
  const notify = (state: string): void => {
    const done = (error: Error | null): void => {
      if (error && !failing) warn(`Cannot notify systemd: ${error.message.trim().replace(/\s+/g, ' ')}`);
      failing = error !== null;
    };
    try {
      execFile('systemd-notify', [state], { timeout: NOTIFY_TIMEOUT_MS }, done);
    } catch (error) {
      // Short of memory, spawning throws.
      done(error as Error);
    }
  };
  notify('READY=1');
  const intervalMs = Number(WATCHDOG_USEC) / 1000 / PINGS_PER_TIMEOUT;
  const isWatched = intervalMs > 0 && Number(WATCHDOG_PID) === process.pid;
  const pings = isWatched ? setInterval(notify, intervalMs, 'WATCHDOG=1').unref() : undefined;
  return { stop: () => clearInterval(pings) };
}
