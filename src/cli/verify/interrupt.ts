import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A shell's exit code for a process that a signal ended is this plus the signal's number. */
const SIGNALLED = 128;

/** Lets the work tidy up on a signal. Further signals change nothing, so its tidying must be bounded. */
export async function interruptible(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const stop = new AbortController();
  let caught: (typeof SIGNALS)[number] | undefined;
  function onSignal(name: (typeof SIGNALS)[number]): void {
    caught ??= name;
    stop.abort();
  }
  // A terminal that has hung up fails every write, which must not end the process first.
  process.stderr.on('error', () => {});
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    await work(stop.signal);
  } catch (error) {
    if (!caught || error !== stop.signal.reason) throw error;
    process.stderr.write('sismon: interrupted, so there is no result.\n');
    process.exitCode = SIGNALLED + constants.signals[caught];
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal);
  }
}
