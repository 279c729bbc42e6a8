// The faults and the interference of a period, a few sentences each, for its conclusion.
import {
  AFTER_INTERFERENCE,
  type EventKind,
  type EventReport,
  lengthOf,
  MAY_BE_FORGED,
  SPOOFING_SIGNS,
  SUSPICION,
} from '../../figures/event.ts';
import type { Report } from '../../figures/report.ts';
import { entryOf } from '../../gnss/maps.ts';
import { duration, listed } from '../kit/numbers.ts';
import { inWords, serviceTitle } from '../shared/names.ts';
import { announcementText } from './notices.ts';
import { minuteText } from './period.ts';

type Events = readonly EventReport[];

/** The gravest first, but that a satellite's own range error comes second. Of these, only interference and a wrong site are told where the cause is local. */
const KINDS: readonly EventKind[] = [
  'site-mismatch',
  'interference',
  'range-error',
  'data-set-jump',
  'utc-jump',
  'stale-ephemeris',
  'data-sets-stopped',
  'loss-of-availability',
  'unreliable-position',
];

export const isIncident = ({ kind, cause }: EventReport): boolean =>
  KINDS.includes(kind) && (cause !== 'local' || kind === 'interference' || kind === 'site-mismatch');

/** Within the period. One that is still open lasts to its end. */
export const secondsOf = (events: Events, { from, to }: Pick<Report, 'from' | 'to'>): number =>
  events.reduce((sum, { time, end }) => {
    const last = Math.min(Date.parse(end ?? to ?? time), Date.parse(to ?? end ?? time));
    return sum + Math.max(0, last - Math.max(Date.parse(time), Date.parse(from ?? time))) / 1000;
  }, 0);

export const suggestsSpoofing = ({ kind, message }: EventReport): boolean =>
  kind === 'interference' && Object.values(SPOOFING_SIGNS).some((sign) => message.includes(sign));

const followsInterference = ({ evidence }: EventReport): boolean => evidence.includes(AFTER_INTERFERENCE);

/** No second witness confirms any of a satellite's faults. */
export function isSuspected(events: Events): boolean {
  const faults = events.filter(({ kind, cause }) => kind === 'range-error' && cause === 'satellite');
  return faults.every(({ message }) => message.includes(SUSPICION));
}

function whenText(events: Events, report: Report): string {
  const [start, seconds] = [`${minuteText(events[0]?.time ?? '')} UTC`, secondsOf(events, report)];
  const open = events.some(({ end }) => end === null) ? ' and still going on' : '';
  if (events.length === 1)
    return seconds > 0 ? `for ${duration(seconds)} from ${start}${open}` : `at ${start}`;
  return `${events.length === 2 ? 'twice' : `${events.length} times`}${seconds > 0 ? `, ${duration(seconds)} in all,` : ''} from ${start}${open}`;
}

const announcements = (events: Events): string[] => [
  ...new Set(events.flatMap((event) => (announcementText(event) ? `${announcementText(event)}.` : []))),
];

function sentencesOn(events: Events, first: EventReport, report: Report): string[] {
  const { kind, cause, satellite, service, message } = first;
  const when = whenText(events, report);
  const satellites = listed([...new Set(events.flatMap((event) => event.satellite ?? []))].sort());
  const firstSeen = `${events.length > 1 ? 'The first time: ' : ''}${inWords(message)}`;
  switch (kind) {
    case 'range-error': {
      const sizeM = Math.max(...events.map(({ size }) => Math.abs(size ?? 0)));
      return [
        `${satellite} was ${sizeM > 0 ? `up to ${lengthOf(sizeM)} ` : ''}off while flagged healthy, ${when}.`,
        cause === 'satellite'
          ? `The satellite is ${isSuspected(events) ? "suspected, on this station's evidence alone" : 'at fault'}.`
          : `The cause is not known${events.some(followsInterference) ? ', but there was interference just before' : ''}.`,
        ...announcements(events),
      ];
    }
    case 'interference':
      return [`Interference${suggestsSpoofing(first) ? ' with signs of spoofing' : ''}, ${when}.`, firstSeen];
    case 'site-mismatch':
      return [`The measurements contradict the site, ${when}.`];
    case 'data-set-jump':
      return [
        `The broadcast orbit or clock of ${satellites} jumped, ${when}.`,
        ...(cause === 'satellite'
          ? [firstSeen, ...announcements(events)]
          : [
              events.some((event) => event.message.includes(MAY_BE_FORGED))
                ? 'The data may be forged.'
                : 'The cause is not known.',
            ]),
      ];
    default:
      return [`${satellite ?? (service ? serviceTitle(service) : 'All systems')}, ${when}.`, firstSeen];
  }
}

/** Events of one kind and cause make one entry for each satellite or service. */
export function incidentsOf(report: Report): string[] {
  const groups = new Map<string, EventReport[]>();
  const rank = ({ kind, cause }: EventReport): number =>
    kind === 'range-error' && cause === 'satellite'
      ? 1
      : 2 * KINDS.indexOf(kind) + Number(cause === 'unknown');
  for (const event of report.events.filter(isIncident).sort((a, b) => rank(a) - rank(b))) {
    const { kind, cause, satellite, service } = event;
    const subject = kind === 'data-set-jump' && cause !== 'satellite' ? '' : (satellite ?? service);
    entryOf(groups, [kind, cause, subject, suggestsSpoofing(event)].join(), () => []).push(event);
  }
  // Findings count the events that a report has no room to list.
  const unlisted = Object.values(report.findings)
    .flatMap(({ faults, unexplained }) => [...faults, ...unexplained])
    .filter(
      (satellite) => !report.events.some((one) => one.kind === 'range-error' && one.satellite === satellite),
    );
  return [
    ...Array.from(groups.values(), (events) =>
      sentencesOn(events, events[0] as EventReport, report).join(' '),
    ),
    ...unlisted.map(
      (satellite) => `${satellite} was off while flagged healthy, before the first event listed.`,
    ),
  ];
}
