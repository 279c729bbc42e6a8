import type { EventKind, EventReport } from '../../figures/event.ts';
import type { EpochMessage, LiveService } from '../../server/messages.ts';
import { isFault } from '../common/events.ts';
import { CLASS_TITLES, entriesOf, kindTitle, moment, posixOf, serviceTitle } from '../common/format.ts';
import type { Finding } from '../common/shell.tsx';
import { freshCorrections, type Station } from './state.ts';

// The two answers at the top of the page. `epoch` is null unless it is fresh.

/** After this, a satellite that is merely out of use is no longer news. */
const NEWS_S = 86_400;

const STATION_FAULTS: readonly EventKind[] = ['interference', 'site-mismatch', 'link-down', 'link-damaged'];

/** Open events that are not the station's own, faults first. */
export const systemNews = ({ events, epoch }: Station): EventReport[] =>
  events
    .filter(({ end, cause }) => end === null && cause !== 'local')
    .filter((event) => isFault(event) || !epoch || posixOf(epoch.time) - posixOf(event.time) < NEWS_S)
    .sort((a, b) => Number(isFault(b)) - Number(isFault(a)));

export const isSiteWrong = ({ events }: Station): boolean =>
  events.some(({ kind, end }) => kind === 'site-mismatch' && end === null);

function headlineOf({ satellite, service, kind, time }: EventReport, station: Station): string {
  const status =
    kind === 'status-change' && service && satellite && station.statuses[service]?.[satellite]?.status;
  const what = status === 'unhealthy' || status === 'marginal' ? status : kindTitle(kind);
  const text = `${satellite ?? (service ? serviceTitle(service) : '')} ${what}`.trim();
  return `${text.charAt(0).toUpperCase()}${text.slice(1)} since ${moment(time, station.epoch?.time)}`;
}

/** The first event's message, then the headline of each other one. One flag in several services is one piece of news. */
function detailsOf(events: readonly EventReport[], station: Station): string[] {
  const subject = ({ kind, satellite, service }: EventReport): string => `${kind} ${satellite ?? service}`;
  return events
    .filter((event, at) => events.findIndex((other) => subject(other) === subject(event)) === at)
    .map((event, at) => (at === 0 ? event.message : `${headlineOf(event, station)}.`));
}

function flagged({ statuses }: Station): string[] {
  const names = Object.values(statuses)
    .flatMap((satellites) => entriesOf(satellites))
    .filter(([, { status }]) => status === 'unhealthy' || status === 'marginal')
    .map(([name]) => name);
  return names.length > 0 ? [`Flagged and left out: ${[...new Set(names)].sort().join(', ')}.`] : [];
}

/** What it means that no fault is told. */
function floorsOf(services: readonly (readonly [string, LiveService])[]): string[] {
  const signals = services.filter(([name]) => name !== 'receiver');
  const unjudged = signals.filter(([, { integrity }]) => integrity.floorMax === null);
  const floors = signals.flatMap(([name, { integrity }]) =>
    integrity.floorMax === null ? [] : `${Math.ceil(integrity.floorMax)} m in ${serviceTitle(name)}`,
  );
  const sentences =
    floors.length > 0 ? [`No fault over ${floors.join(', ')}: the worst detection floors now.`] : [];
  if (unjudged.length > 0)
    sentences.push(`Not yet judged for faults: ${unjudged.map(([name]) => serviceTitle(name)).join(', ')}.`);
  return sentences;
}

/** What the corrections alone show, while no receiver is heard. Null if they show nothing. */
function correctedFinding(station: Station): Finding | null {
  const count = freshCorrections(station).flatMap(({ satellites }) => Object.keys(satellites)).length;
  if (count === 0) return null;
  const faults = systemNews(station).filter(isFault);
  if (faults[0])
    return { tone: 'bad', headline: headlineOf(faults[0], station), details: detailsOf(faults, station) };
  if (!station.withoutReceiver) return null;
  const details = [`They cover ${count} healthy satellites. Any other is unobserved.`];
  return { tone: 'good', headline: 'The corrections show no fault', details };
}

function systemsFinding(station: Station, epoch: EpochMessage | null): Finding {
  const corrected = epoch ? null : correctedFinding(station);
  if (corrected) return corrected;
  const unknown = (headline: string, ...details: string[]): Finding => ({
    tone: 'unknown',
    headline,
    details,
  });
  if (station.link.stored)
    return unknown('Nothing is judged live', 'The figures and events below are stored.');
  if (!epoch)
    return unknown(
      'Not being observed',
      'There is no fresh data. What follows is the last known, or stored.',
    );
  const all = entriesOf(epoch.services);
  const services = all.filter(([name]) => name !== 'receiver');
  const clean = services.filter(([, { local }]) => !local);
  const news = systemNews(station);
  const details = detailsOf(news, station);
  if (services.length > 0 && clean.length === 0)
    return unknown('Cannot be judged', 'A local cause is at work, so these seconds count against no system.');

  const failing = clean.filter(([, service]) => service.class !== 'good' && service.class !== 'missed');
  const failures = failing.map(([name, service]) => `${serviceTitle(name)}: ${CLASS_TITLES[service.class]}`);
  const [first] = news;
  if (first && isFault(first)) return { tone: 'bad', headline: headlineOf(first, station), details };
  if (services.length === 0 && all.length > 0)
    return unknown(
      'Not assessed',
      'The receiver gives only its own fix, which says nothing of any one system. That needs raw measurements.',
      ...details,
    );
  if (isSiteWrong(station))
    return unknown(
      'Cannot be judged',
      'The site is wrong, so position and range errors count against no system.',
      ...details,
    );
  if (failing.length > 0) return { tone: 'bad', headline: failures.join(', '), details };

  const good = clean.filter(([, service]) => service.class === 'good');
  if (good.length === 0) {
    return services.some(([, { satellites }]) =>
      entriesOf(satellites).some(([, { residual }]) => residual === null),
    )
      ? unknown(
          'Waiting for ephemerides',
          'A service needs four healthy satellites with their orbits, and a site. After a cold start that takes about a minute.',
          ...details,
        )
      : unknown('No service can be assessed', 'Too few satellites are tracked.', ...details);
  }
  const others = services.filter((entry) => !good.includes(entry)).map(([name]) => serviceTitle(name));
  const unseen = others.length > 0 ? [`Not assessed just now: ${others.join(', ')}.`] : [];
  if (first) return { tone: 'warn', headline: headlineOf(first, station), details: [...details, ...unseen] };
  return {
    tone: 'good',
    headline: unseen.length > 0 ? 'All observed services are good' : 'All services are good',
    details: [...floorsOf(good), ...unseen, ...flagged(station)],
  };
}

function stationFinding(station: Station, epoch: EpochMessage | null, connected: boolean): Finding {
  const last = station.epoch ? [`The last epoch was at ${moment(station.epoch.time)} UTC.`] : [];
  if (!connected)
    return {
      tone: 'bad',
      headline: 'The monitor does not answer',
      details: ['This page reconnects by itself.', ...last],
    };
  const { link } = station;
  if (link.stored) {
    const { from, to } = link.stored;
    const period = from && to ? `From ${moment(from)} to ${moment(to)} UTC.` : 'No epoch is stored yet.';
    return { tone: 'unknown', headline: 'Stored data', details: [period, 'This server reads no receiver.'] };
  }
  const advice = Object.values(station.advice);
  if (station.withoutReceiver) {
    if (advice.length > 0) return { tone: 'warn', headline: 'Needs attention', details: advice };
    return freshCorrections(station).length > 0
      ? { tone: 'good', headline: 'Receiving corrections', details: [link.message] }
      : { tone: 'unknown', headline: 'Waiting for corrections', details: [link.message] };
  }
  if (!epoch) {
    const details = [...new Set([link.message, ...advice, ...last])];
    if (link.state === 'down') return { tone: 'bad', headline: 'No link to the receiver', details };
    if (station.epochAtMs === null && advice.length === 0)
      return { tone: 'unknown', headline: 'Waiting for an epoch', details };
    return { tone: 'bad', headline: 'No data from the receiver', details };
  }
  const open = station.events.filter(({ end, cause }) => end === null && cause === 'local');
  const serious = open.find(({ kind }) => kind === 'interference' || kind === 'site-mismatch');
  const first = serious ?? open[0];
  if (first) {
    const details = [...detailsOf([first, ...open.filter((event) => event !== first)], station), ...advice];
    return { tone: serious ? 'bad' : 'warn', headline: headlineOf(first, station), details };
  }
  const { antenna, jamming } = epoch.radio ?? {};
  if (antenna === 'open' || antenna === 'short')
    advice.unshift(`The receiver reports its antenna as ${antenna}.`);
  if (jamming === 'warning' || jamming === 'critical') advice.unshift('The receiver reports jamming.');
  if (advice.length > 0) return { tone: 'warn', headline: 'Needs attention', details: advice };
  const tracked = new Set(Object.values(epoch.services).flatMap(({ satellites }) => Object.keys(satellites)));
  return {
    tone: 'good',
    headline: 'Receiving normally',
    details: [`${tracked.size} satellites are tracked.`],
  };
}

/** The last of these events to end, while that is still news. */
function cleared(station: Station, matters: (event: EventReport) => boolean): string[] {
  const now = station.epoch?.time;
  const [last] = station.events
    .filter((event) => event.end && event.end !== event.time && matters(event))
    .sort((a, b) => `${b.end}`.localeCompare(`${a.end}`));
  if (!now || !last?.end || posixOf(now) - posixOf(last.end) > NEWS_S) return [];
  return [`${headlineOf(last, station).replace(' since ', ' from ')} cleared at ${moment(last.end, now)}.`];
}

/** Of the systems and of the station. No sentence stands twice in them, alone or inside a longer one. */
export function findingsOf(
  station: Station,
  epoch: EpochMessage | null,
  connected: boolean,
): [Finding, Finding] {
  const said = new Set<string>();
  function once({ details, ...rest }: Finding, matters: (event: EventReport) => boolean): Finding {
    const past = epoch && rest.tone !== 'bad' ? cleared(station, matters) : [];
    const all = rest.tone === 'good' ? [...past, ...details] : [...details, ...past];
    const fresh = all.map((detail) =>
      detail
        .split(/(?<=[.?!]) (?=[A-Z])/)
        .filter((sentence) => !said.has(sentence) && said.add(sentence))
        .join(' '),
    );
    return { ...rest, details: fresh.filter(Boolean) };
  }
  return [
    once(systemsFinding(station, epoch), (event) => event.cause !== 'local' && isFault(event)),
    once(stationFinding(station, epoch, connected), ({ kind }) => STATION_FAULTS.includes(kind)),
  ];
}
