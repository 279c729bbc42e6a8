import type { Assessment } from '../monitor/epoch.ts';

/** Where a station says what it does. `console` fits. */
export interface Log {
  info(message: string, fields?: object): void;
  warn(message: string, fields?: object): void;
  error(message: string, fields?: object): void;
}

export const NO_LOG: Log = { info() {}, warn() {}, error() {} };

export function logNotice(log: Log, item: Assessment): void {
  if (item.type === 'advice' && item.message !== null) log.warn(item.message, { topic: item.topic });
  if (item.type !== 'event') return;
  const { kind, service, satellite, cause, start, end, message, sizeM, limitM, evidence } = item;
  const fields = { kind, service, satellite, cause, size: sizeM, limit: limitM, evidence };
  if (end === null || end === start) log.warn(message, fields);
  else log.info(`Over after ${end - start} s: ${message}`, fields);
}
