import { destination, pino, stdTimeFunctions } from 'pino';
import type { Log } from '../../station/log.ts';

/** Logs to standard error: plain sentences on a terminal, JSON lines for anything else. */
export function createLog(): Log {
  const plain = {
    write: (line: string) => process.stderr.write(`${(JSON.parse(line) as { msg: string }).msg}\n`),
  };
  const logger = pino(
    { base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    process.stderr.isTTY ? plain : destination({ fd: 2, sync: true }).on('error', ignoreFullDisk),
  );
  return {
    info: (message, fields = {}) => logger.info(fields, message),
    warn: (message, fields = {}) => logger.warn(fields, message),
    error: (message, fields = {}) => logger.error(fields, message),
  };
}

/** A log that cannot be written must not stop the monitor. */
function ignoreFullDisk(): void {}
