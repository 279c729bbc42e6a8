import type { EventReport } from '../../figures/event.ts';
import { type Blocks, paragraph, section, varying } from '../kit/document.ts';
import { readableTime } from '../kit/numbers.ts';
import { type Column, name, number, table, text } from '../kit/table.ts';
import { announcementText } from './notices.ts';

const MOST_EVENTS = { terminal: 30, page: 200 };

function lengthOf({ time, end }: EventReport): string {
  if (end === null) return 'open';
  return end === time ? '' : `${(Date.parse(end) - Date.parse(time)) / 1000} s`;
}

const withEvidence = ({ message, evidence }: EventReport): string =>
  evidence.length > 0 ? `${message} Evidence: ${evidence.join(' ')}` : message;

const COLUMNS: readonly Column<EventReport>[] = [
  name('Start, UTC', ({ time }) => readableTime(time)),
  number('Length', lengthOf),
  name('Kind', (event) => event.kind),
  name('Of', ({ service, satellite }) => [service, satellite].filter(Boolean).join(' ')),
  name('Cause', (event) => event.cause),
  text('Notice', announcementText),
  { ...text<EventReport>('What was seen', (event) => event.message), only: 'terminal' },
  { heading: 'Evidence', kind: 'reason', of: ({ evidence }) => evidence.join(' '), only: 'terminal' },
  { ...text<EventReport>('What was seen', withEvidence), only: 'page' },
];

export function eventCount(events: readonly EventReport[]): Blocks {
  const counts = ['satellite', 'local', 'unknown'].map(
    (cause) => `${events.filter((event) => event.cause === cause).length} ${cause}`,
  );
  return (
    events.length > 0 && paragraph(`Events, by cause: ${counts.join(', ')}.`, 'They are listed at the end.')
  );
}

export const eventSection = (events: readonly EventReport[]): Blocks =>
  varying((medium) => {
    const most = MOST_EVENTS[medium];
    return section(
      'Events',
      paragraph(
        events.length === 0 && medium === 'page' && 'None.',
        events.length > most && `The last ${most} of ${events.length}. The JSON report has the rest.`,
      ),
      table(events.slice(-most), COLUMNS),
    );
  });
