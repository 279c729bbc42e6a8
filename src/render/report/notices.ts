import type { EventReport } from '../../figures/event.ts';
import type {
  NoticesReport,
  OutageReport,
  SatelliteOutages,
  SystemNotices,
} from '../../figures/notices/report.ts';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../gnss/satellite.ts';
import { DAY_S, HOUR_S, MINUTE_S } from '../../gnss/time.ts';
import { type Blocks, paragraph, section, varying } from '../kit/document.ts';
import { percent, readableTime } from '../kit/numbers.ts';
import { type Column, name, number, table, text } from '../kit/table.ts';

const MOST_OUTAGES = { terminal: 30, page: 200 };

const KINDS = { planned: 'Planned', unplanned: 'Unplanned', 'not-in-service': 'Not in service' } as const;

/** Cut off and not rounded, so that 47.99 h never reads as the 48 h that operators promise. */
function durationText(seconds: number): string {
  if (seconds < HOUR_S) return `${Math.floor(seconds / MINUTE_S) || '< 1'} min`;
  const [unitS, unit] = seconds < 4 * DAY_S ? [HOUR_S, 'h'] : [DAY_S, 'days'];
  return `${(Math.floor((10 * seconds) / unitS) / 10).toFixed(1)} ${unit}`;
}

const leadText = (leadS: number): string =>
  `${durationText(Math.abs(leadS))} ${leadS < 0 ? 'after' : 'ahead'}`;

/** For a table of events. Blank where no notices were given, or the cause is local. */
export function announcementText({ announcement, notice, leadTime }: EventReport): string {
  if (announcement === 'announced')
    return `Announced by ${notice}${typeof leadTime === 'number' ? `, ${leadText(leadTime)}` : ''}`;
  return announcement
    ? { unannounced: 'Unannounced', 'not-covered': 'No notices for this time' }[announcement]
    : '';
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function systemSentence(system: System, { notices, covered, events }: SystemNotices): string {
  const share = covered === 0 ? 'none' : covered === 1 ? 'all' : `${Math.floor(1000 * covered) / 10}%`;
  const tally = [
    `${counted(events.announced, 'event')} announced`,
    (covered > 0 || events.unannounced > 0) && `${events.unannounced} unannounced`,
    events.notCovered > 0 && `${events.notCovered} that the notices do not cover`,
  ].filter(Boolean);
  return `${SYSTEM_NAMES[system]}: ${counted(notices, 'notice')} given, known to be complete for ${share} of the period; ${tally.join(', ')}.`;
}

const minuteOf = (time: string): string => readableTime(time).slice(0, 16);

function sightingText({ sighting, healthySeconds }: OutageReport): string {
  if (sighting === 'missed') return `Not seen: tracked as healthy for ${durationText(healthySeconds)}`;
  return sighting
    ? { seen: 'Seen', 'not-tracked': 'Not tracked then', 'no-data': 'No data then' }[sighting]
    : '';
}

const OUTAGE_COLUMNS: readonly Column<OutageReport>[] = [
  name('Satellite', ({ satellite, system, signals }) =>
    [satellite ?? `All ${SYSTEM_NAMES[system]}`, signals].filter(Boolean).join(' '),
  ),
  text('Outage', ({ kind, state }) =>
    state === 'cancelled'
      ? 'Cancelled'
      : state === 'forecast'
        ? 'Forecast'
        : kind
          ? KINDS[kind]
          : 'Cause not given',
  ),
  name('From, UTC', ({ start }) => (start ? minuteOf(start) : 'Not given')),
  name('To, UTC', ({ end, state }) => (end ? minuteOf(end) : state === 'cancelled' ? '' : 'Further notice')),
  text('Notices', ({ firstNotice, notices }) =>
    [...new Set([firstNotice, ...notices.map((one) => one.number)])].sort().join(', '),
  ),
  text('Notice given', ({ leadTime }) => (leadTime === null ? '' : leadText(leadTime))),
  text('At this station', sightingText),
];

type Row = readonly [satellite: string, outages: SatelliteOutages];

function availabilityTable({ satellites, systems }: NoticesReport): Blocks {
  const all = Object.entries(satellites) as Row[];
  const rows = all.filter(([, { outages }]) => Object.values(outages).some(Boolean));
  const down = (heading: string, kind: keyof SatelliteOutages['outages']): Column<Row> =>
    number(heading, ([, { outages, seconds }]) =>
      outages[kind] > 0 ? `${durationText(seconds[kind])} in ${outages[kind]}` : '',
    );
  const isBound = ([satellite]: Row): boolean => systems[satellite[0] as System]?.covered !== 1;
  return [
    table(rows, [
      name('Satellite', ([satellite]) => satellite),
      down('Planned', 'planned'),
      down('Unplanned', 'unplanned'),
      down('Unannounced', 'unannounced'),
      down('Cause not given', 'unclassified'),
      down('Not in service', 'notInService'),
      number('Availability', (row) => {
        const { availability } = row[1];
        return availability === null
          ? null
          : `${isBound(row) && availability > 0 ? 'at most ' : ''}${percent(availability)}`;
      }),
    ]),
    paragraph(
      all.length > rows.length &&
        `No outage is known of the ${rows.length > 0 ? 'other ' : ''}${counted(all.length - rows.length, 'satellite')}.`,
    ),
  ];
}

export function noticeSection(notices: NoticesReport | null): Blocks {
  if (!notices) return null;
  const { systems, outages } = notices;
  const missed = outages.filter(({ sighting }) => sighting === 'missed');
  return varying((medium) => {
    const most = MOST_OUTAGES[medium];
    return section(
      "Operators' notices",
      paragraph(
        ...SYSTEMS.map((system) => systems[system] && systemSentence(system, systems[system])),
        missed.length > 0 &&
          `This station could have seen, and did not see, the outage of ${missed.map(({ satellite, system, notice }) => `${satellite ?? SYSTEM_NAMES[system]} (${notice})`).join(', ')}.`,
        missed.some(({ state }) => state === 'forecast') && 'Forecast work takes only a part of its window.',
        outages.length > most &&
          `The last ${most} of ${outages.length} outages follow. The JSON report has the rest.`,
      ),
      table(outages.slice(-most), OUTAGE_COLUMNS),
      availabilityTable(notices),
    );
  });
}
