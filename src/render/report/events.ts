import type { EventKind, EventReport } from '../../figures/event.ts';
import { type Blocks, paragraph, section, varying } from '../kit/document.ts';
import { duration, readableTime } from '../kit/numbers.ts';
import { type Column, name, number, table, text } from '../kit/table.ts';
import { inWords, serviceTitle } from '../shared/names.ts';
import { isIncident } from './incidents.ts';
import { announcementText } from './notices.ts';

/** Of each group, so that no crowd of small events pushes a fault out. */
const MOST_EVENTS = { terminal: 30, page: 100 };

const KINDS: Record<EventKind, string> = {
  'status-change': 'Health flag',
  'range-error': 'Range error',
  'unreliable-position': 'Unreliable position',
  'loss-of-availability': 'Loss of availability',
  'data-set-jump': 'Jump between data sets',
  'stale-ephemeris': 'Expired ephemeris',
  'silent-satellite': 'Silent satellite',
  'utc-jump': 'Jump in the UTC offset',
  'weak-signal': 'Weak signal',
  interference: 'Interference',
  'tracking-glitch': 'Tracking glitch',
  'link-down': 'Link down',
  'link-damaged': 'Damaged link',
  'site-mismatch': 'Wrong site',
  'time-jump': 'Jump in time',
  reflection: 'Reflection',
  'disturbed-ionosphere': 'Disturbed ionosphere',
  'data-sets-stopped': 'Data sets stopped',
  'measurements-stopped': 'Measurements stopped',
};

const CAUSES = { satellite: 'satellite', local: 'local', unknown: 'not known' } as const;

function lengthOf({ time, end }: EventReport): string {
  if (end === null) return 'ongoing';
  return end === time ? '' : duration((Date.parse(end) - Date.parse(time)) / 1000);
}

function accountOf(event: EventReport): string {
  const { kind, message, evidence, satellite, service } = event;
  const announcement = announcementText(event);
  return inWords(
    [
      kind !== 'status-change' &&
        `${KINDS[kind]}${service && !satellite ? `, ${serviceTitle(service)}` : ''}.`,
      message,
      evidence.length > 0 && `Evidence: ${evidence.join(' ')}`,
      announcement && `${announcement}.`,
    ]
      .filter(Boolean)
      .join(' '),
  );
}

const COLUMNS: readonly Column<EventReport>[] = [
  name('Start, UTC', ({ time }) => readableTime(time)),
  number('Length', lengthOf),
  { ...name<EventReport>('Kind', (event) => event.kind), only: 'terminal' },
  {
    ...name<EventReport>('Of', ({ service, satellite }) => [service, satellite].filter(Boolean).join(' ')),
    only: 'terminal',
  },
  name('Cause', ({ cause }) => CAUSES[cause]),
  { ...text<EventReport>('What was seen', (event) => event.message), only: 'terminal' },
  { ...text('Notice', announcementText), only: 'terminal' },
  { heading: 'Evidence', kind: 'reason', of: ({ evidence }) => evidence.join(' '), only: 'terminal' },
  { heading: 'What was seen', kind: 'reason', of: accountOf, only: 'page' },
];

const GROUPS: Record<string, (event: EventReport) => boolean> = {
  'Faults and interference': isIncident,
  'Satellites flagged by their own system': ({ kind }) => kind === 'status-change',
  'Other events': (event) => !isIncident(event) && event.kind !== 'status-change',
};

export const eventSection = (events: readonly EventReport[]): Blocks =>
  varying((medium) => {
    const most = MOST_EVENTS[medium];
    return section(
      'Events',
      paragraph(events.length === 0 && medium === 'page' && 'None.'),
      Object.entries(GROUPS).map(([title, isOf]) => {
        const own = events.filter(isOf);
        return section(
          title,
          paragraph(own.length > most && `The last ${most} of ${own.length}. The JSON report has the rest.`),
          table(own.slice(-most), COLUMNS),
        );
      }),
    );
  });
