import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import type { Assessment } from '../monitor/epoch.ts';

/** Logs to standard error: plain sentences on a terminal, JSON lines for anything else. */
export function createLog(): Logger {
  const plain = {
    write: (line: string) => process.stderr.write(`${(JSON.parse(line) as { msg: string }).msg}\n`),
  };
  return pino(
    { base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    process.stderr.isTTY ? plain : destination({ fd: 2, sync: true }).on('error', ignoreFullDisk),
  );
}

/** A log that cannot be written must not stop the monitor. */
function ignoreFullDisk(): void {}

export function logNotice(log: Logger, item: Assessment): void {
  if (item.type === 'advice' && item.message !== null) log.warn({ topic: item.topic }, item.message);
  if (item.type !== 'event') return;
  const { kind, service, satellite, cause, start, end, message } = item;
  if (end === null || end === start) log.warn({ kind, service, satellite, cause }, message);
  else log.info({ kind, service, satellite, cause }, `Over after ${end - start} s: ${message}`);
}
