import { EVENT_KINDS, type EventReport, reportEvent } from '../../figures/event.ts';
import { reportSite } from '../../figures/report.ts';
import type { Sample, SampledRange } from '../../figures/sample.ts';
import { ALL_TIME, type Span } from '../../figures/seconds.ts';
import { SKY_CELL_DEG } from '../../figures/sky-map.ts';
import { parseTime } from '../../gnss/dates.ts';
import { InputError } from '../../gnss/input-error.ts';
import { formatGpsAsUtc, type LeapSeconds, toGps, toUtc } from '../../gnss/leap-seconds.ts';
import { jumpBetween } from '../../gnss/orbits/jump.ts';
import { isSystem, SATELLITES, SYSTEMS } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';
import { DAY_S, type GpsTime, HOUR_S, later } from '../../gnss/time.ts';
import { SERVICE_NAMES, type ServiceName, servicesOfSystem } from '../../standards/services.ts';
import { wholeExtent } from '../../store/days.ts';
import { eventsIn } from '../../store/events.ts';
import { readSkyMap, readTraces, samplesAt } from '../../store/evidence.ts';
import type { Queries } from '../../store/queries.ts';
import { extentOf } from '../../store/samples.ts';
import { dataSetsAround, eventsOf, type StoredDataSet, statusChangesOf } from '../../store/satellite.ts';
import { leapSecondsOf, sitesIn } from '../../store/station.ts';
import { statusesBefore } from '../../store/statuses.ts';
import type { Route } from '../answer.ts';
import { liveError, liveRange } from '../epoch-message.ts';
import type {
  Covered,
  DataSetReport,
  MomentAnswer,
  SatelliteAnswer,
  SkyAnswer,
  TracesAnswer,
} from '../evidence.ts';
import type { LiveSatellite } from '../messages.ts';
import { count, type DeclaredRoute, oneOf, PERIOD, required, route, text } from '../route.ts';
import { countIn, windowIn } from './parameters.ts';

const MOST_DAYS = 366;
const MOST_EVENTS = 1_000;
const POINTS = { usual: 600, most: 1_000 } as const;

function timeIn(parameters: URLSearchParams, leaps: LeapSeconds): GpsTime | null {
  const given = parameters.get('time');
  if (given === null) return null;
  const isLeap = /:60Z$/.test(given);
  const typed = parseTime(isLeap ? given.replace(/60Z$/, '59Z') : given);
  if (typed === null || typed === 'impossible')
    throw new InputError('"time" must be a UTC time such as 2024-09-12T10:30:00Z.');
  return later(toGps(typed.time, leaps), Number(isLeap));
}

function serviceIn(parameters: URLSearchParams): ServiceName | undefined {
  const given = parameters.get('service');
  const service = SERVICE_NAMES.find((name) => name === given);
  if (given !== null && !service)
    throw new InputError(`"service" must be one of ${SERVICE_NAMES.join(', ')}.`);
  return service;
}

const oneSecond = (start: GpsTime): Span => ({ start, end: later(start, 1) });

const covered = (span: Span | null, leaps: LeapSeconds): Covered => ({
  from: span && formatGpsAsUtc(span.start, leaps),
  to: span && formatGpsAsUtc(span.end, leaps),
});

function storedService(sample: Sample): MomentAnswer['services'][ServiceName] {
  const { bestFour, allInView, local, ranges } = sample;
  const listed = (range: SampledRange): [string, LiveSatellite] => [
    range.satellite,
    { status: range.status, reason: null, cn0: range.cn0DbHz, dataAge: null, ...liveRange(range) },
  ];
  return {
    class: sample.class,
    local,
    bestFour: bestFour && { ...liveError(bestFour), satellites: bestFour.satellites },
    allInView: allInView && liveError(allInView),
    satellites: Object.fromEntries(ranges.map(listed)),
  };
}

export function moment(queries: Queries, parameters: URLSearchParams): MomentAnswer {
  const leaps = leapSecondsOf(queries);
  const last = wholeExtent(queries)?.end;
  const second = timeIn(parameters, leaps) ?? (last && later(last, -1));
  if (second === undefined)
    return { time: null, previous: null, next: null, site: null, services: {}, statuses: {}, events: [] };
  const samples = samplesAt(queries, second);
  const start = Math.min(second, ...samples.map((sample) => sample.second)) as GpsTime;
  const end = Math.max(second + 1, ...samples.map((sample) => sample.second + sample.durationS)) as GpsTime;
  const before = extentOf(queries, { ...ALL_TIME, end: start });
  const previous = before && samplesAt(queries, later(before.end, -1))[0]?.second;
  const next = extentOf(queries, { ...ALL_TIME, start: end })?.start;
  const site = sitesIn(queries, oneSecond(second)).at(-1);
  return {
    time: formatGpsAsUtc(second, leaps),
    previous: previous ? formatGpsAsUtc(previous, leaps) : null,
    next: next ? formatGpsAsUtc(next, leaps) : null,
    site: site ? reportSite(site) : null,
    services: Object.fromEntries(samples.map((sample) => [sample.service, storedService(sample)])),
    statuses: statusesBefore(queries, later(second, 1)),
    events: eventsIn(queries, oneSecond(second), MOST_EVENTS).map((one) => reportEvent(one, leaps)),
  };
}

export function event(queries: Queries, parameters: URLSearchParams): EventReport {
  const leaps = leapSecondsOf(queries);
  const [second, kind] = [
    timeIn(parameters, leaps),
    EVENT_KINDS.find((one) => one === parameters.get('kind')),
  ];
  if (second === null || !kind) throw new InputError('Give the event\'s "time" and "kind".');
  const [service, satellite] = [serviceIn(parameters) ?? null, parameters.get('satellite')];
  const found = eventsIn(queries, oneSecond(second), MOST_EVENTS, { kinds: [kind] }).find(
    (one) => Math.floor(one.start) === second && one.service === service && one.satellite === satellite,
  );
  if (!found) throw new InputError('This database holds no such event.');
  return reportEvent(found, leaps);
}

export async function traces(queries: Queries, parameters: URLSearchParams): Promise<TracesAnswer> {
  const leaps = leapSecondsOf(queries);
  const points = countIn(parameters, 'points', POINTS.usual, POINTS.most);
  const window = windowIn(parameters, queries, HOUR_S, MOST_DAYS);
  const span = extentOf(queries, window);
  const edges = span ? [span.start, later(span.end, -1)].flatMap((at) => samplesAt(queries, at)) : [];
  const services = SERVICE_NAMES.filter((name) => edges.some(({ service }) => service === name));
  const system = parameters.get('system');
  if (system !== null && !isSystem(system))
    throw new InputError(`"system" must be one of ${SYSTEMS.join(', ')}.`);
  const fitting = system ? servicesOfSystem(system) : SERVICE_NAMES;
  const service =
    serviceIn(parameters) ?? fitting.find((name) => services.includes(name)) ?? fitting[0] ?? 'gps-l1';
  const { start, end } = span ?? { start: window.start, end: window.start };
  const read = await readTraces(queries, service, { start, end }, points);
  const time = read.local.map((_, at) => toUtc(later(start, at * read.step), leaps));
  return { service, services, ...covered(span, leaps), time, ...read };
}

/** `groupDelayS.L1` and `positionM.0`. */
const flattened = (fields: object, prefix = ''): [string, number][] =>
  Object.entries(fields).flatMap(([name, value]: [string, unknown]): [string, number][] => {
    if (typeof value === 'number') return [[prefix + name, value]];
    return typeof value === 'object' && value ? flattened(value, `${prefix}${name}.`) : [];
  });

/** The stored jumps leave out sets that may be forged, which are the ones to see here. */
function dataSetReport(set: StoredDataSet, earlier: StoredDataSet[], leaps: LeapSeconds): DataSetReport {
  const { second, ephemeris } = set;
  const before = earlier.findLast((other) => other.ephemeris.message === ephemeris.message);
  const jump = before ? jumpBetween(before.ephemeris, ephemeris, second) : null;
  return {
    time: formatGpsAsUtc(second, leaps),
    message: ephemeris.message,
    toe: formatGpsAsUtc(ephemeris.toe, leaps),
    issue: 'issue' in ephemeris ? ephemeris.issue : null,
    healthy: set.healthy === 1,
    orbitJump: jump && rounded(jump.orbitM, 3),
    clockJump: jump && rounded(jump.clockM, 3),
    fields: Object.fromEntries(flattened(ephemeris).filter(([name]) => !/^(toe|toc|issue)$/.test(name))),
  };
}

export function satellite(queries: Queries, parameters: URLSearchParams): SatelliteAnswer {
  const given = parameters.get('satellite')?.toUpperCase();
  const name = Object.values(SATELLITES)
    .flat()
    .find((one) => one === given);
  if (!name) throw new InputError('"satellite" must be a name such as G05.');
  const [leaps, window] = [leapSecondsOf(queries), windowIn(parameters, queries, DAY_S, MOST_DAYS)];
  return {
    satellite: name,
    statuses: statusChangesOf(queries, name, window.end).map((change) => ({
      ...change,
      time: formatGpsAsUtc(change.time, leaps),
    })),
    events: eventsOf(queries, name).map((one) => reportEvent(one, leaps)),
    dataSets: dataSetsAround(queries, name, window).map((set, at, all) =>
      dataSetReport(set, all.slice(0, at), leaps),
    ),
  };
}

export async function sky(queries: Queries, parameters: URLSearchParams): Promise<SkyAnswer> {
  const [span, service] = [
    extentOf(queries, windowIn(parameters, queries, DAY_S, MOST_DAYS)),
    serviceIn(parameters),
  ];
  const cells = span ? await readSkyMap(queries, span, service) : [];
  return { ...covered(span, leapSecondsOf(queries)), step: SKY_CELL_DEG, cells };
}

type Reading = <Value>(
  read: (queries: Queries, parameters: URLSearchParams) => Value | Promise<Value>,
) => Route<Value>;

export const evidenceRoutes = (reading: Reading): DeclaredRoute[] => [
  route(
    '/api/moment',
    {
      summary: 'The services, satellites and open events at a stored second.',
      parameters: { time: text('An instant such as 2024-09-12T10:30:00Z. By default the last stored.') },
    },
    reading(moment),
  ),
  route(
    '/api/event',
    {
      summary: 'One event.',
      parameters: {
        time: required(text('When it began.')),
        kind: required(oneOf('Its kind.', EVENT_KINDS)),
        service: oneOf('Its service, if it has one.', SERVICE_NAMES),
        satellite: text('Its satellite, if it has one.'),
      },
    },
    reading(event),
  ),
  route(
    '/api/traces',
    {
      summary: 'All that one service measured, local seconds included, as columns.',
      parameters: {
        ...PERIOD,
        service: oneOf('By default the first that is stored.', SERVICE_NAMES),
        system: oneOf('The system from which to take that default.', SYSTEMS),
        points: count('The most steps.', POINTS),
      },
    },
    reading(traces),
  ),
  route(
    '/api/satellite',
    {
      summary: "A satellite's statuses, events and data sets.",
      parameters: { ...PERIOD, satellite: required(text('A name such as G05.')) },
    },
    reading(satellite),
  ),
  route(
    '/api/sky',
    {
      summary: 'Range error and C/N₀ by direction.',
      parameters: { ...PERIOD, service: oneOf('By default one of each system.', SERVICE_NAMES) },
    },
    reading(sky),
  ),
];
