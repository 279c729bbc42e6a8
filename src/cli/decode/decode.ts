import { once } from 'node:events';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import type { ReceiverEvent } from '../../protocols/events.ts';
import { loadSettings } from '../../settings/settings.ts';
import { readFiles } from '../../sources/files/read.ts';
import type { Flags } from '../flags.ts';
import { Progress } from '../output/progress.ts';

/** Times are seconds of GPS time, so an event's own is also given in words. */
const lineOf = (event: ReceiverEvent): string =>
  `${JSON.stringify('time' in event ? { ...event, utc: formatGpsAsUtc(event.time) } : event)}\n`;

export async function run(files: string[], flags: Flags): Promise<void> {
  const { date } = await loadSettings(flags);
  for await (const events of readFiles(files, {
    near: date,
    isVerbatim: true,
    onWarning: new Progress('Decoding').warn,
  })) {
    // The archive only repeats the ephemerides that follow it.
    const text = events
      .filter(({ type }) => type !== 'orbit-archive')
      .map(lineOf)
      .join('');
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  }
}
