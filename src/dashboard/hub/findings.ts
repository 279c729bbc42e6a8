import type { HubEvent, HubStation } from '../../hub/api.ts';
import type { Tone } from '../common/badge.tsx';
import { isFault } from '../common/events.ts';
import {
  CLASS_TITLES,
  counted,
  duration,
  entriesOf,
  kindTitle,
  moment,
  serviceTitle,
  some,
} from '../common/format.ts';
import type { Finding } from '../common/shell.tsx';
import type { Freshness, Network } from './state.ts';

// The two answers at the top of a hub's page, and each station's part in them.

export interface Standing {
  readonly station: HubStation;
  readonly tone: Tone;
  readonly text: string;
}

export const WORST_FIRST: readonly Tone[] = ['bad', 'warn', 'unknown', 'good'];

function standingOf(station: HubStation, open: readonly HubEvent[]): Standing {
  if (station.stale || !station.lastHeard) return { station, tone: 'unknown', text: 'silent' };
  const own = open.find(({ stations }) => stations.includes(station.name));
  if (own || station.local) return { station, tone: 'warn', text: own ? kindTitle(own.kind) : 'local cause' };
  const classes = entriesOf(station.classes);
  const failing = classes.filter(([, state]) => state !== 'good' && state !== 'missed');
  const text = failing.map(([name, state]) => `${serviceTitle(name)} ${CLASS_TITLES[state]}`).join(', ');
  if (text) return { station, tone: 'bad', text };
  return classes.some(([, state]) => state === 'good')
    ? { station, tone: 'good', text: 'good' }
    : { station, tone: 'warn', text: 'nothing assessed' };
}

/** The worst first, then by name. */
export function standingsOf({ stations, current }: Network): Standing[] {
  const open = current.filter(({ verdict }) => verdict === 'local');
  return stations
    .map((station) => standingOf(station, open))
    .sort((a, b) => WORST_FIRST.indexOf(a.tone) - WORST_FIRST.indexOf(b.tone));
}

function headlineOf({ satellite, service, kind, time, verdict }: HubEvent, now: string | null): string {
  const subject = satellite ?? (service ? serviceTitle(service) : 'A');
  return `${subject} ${kindTitle(kind)} since ${moment(time, now ?? undefined)}, ${verdict}`;
}

export function systemsFinding(network: Network, standings: readonly Standing[]): Finding {
  const { freshness, current, constellation, hub } = network;
  if (freshness !== 'live')
    return { tone: 'unknown', headline: 'Not being observed', details: ['What follows is the last known.'] };
  const [first, ...others] = current
    .filter((event) => event.verdict !== 'local' && isFault(event))
    .sort((a, b) => Number(b.verdict === 'confirmed') - Number(a.verdict === 'confirmed'));
  if (first) {
    return {
      tone: first.verdict === 'confirmed' ? 'bad' : 'warn',
      headline: headlineOf(first, hub.time),
      details: [
        `${first.message} Seen by ${some(first.stations)}.`,
        ...new Set(others.map((event) => `${headlineOf(event, hub.time)}.`)),
      ],
    };
  }
  const failing = standings.filter(({ tone }) => tone === 'bad');
  if (failing.length > 0) {
    const details = failing.map(({ station, text }) => `${station.name}: ${text}.`);
    return {
      tone: 'warn',
      headline: `A service is failing at ${counted(failing.length, 'station')}`,
      details,
    };
  }
  const clean = standings.filter(({ station }) => !station.stale && !station.local);
  if (!clean.some(({ station }) => Object.values(station.classes).includes('good')))
    return { tone: 'unknown', headline: 'Cannot be judged', details: ['No station has a clean view.'] };
  const satellites = Object.values(constellation).flatMap((service) => entriesOf(service));
  const named = (chosen: typeof satellites): string[] => [...new Set(chosen.map(([name]) => name))].sort();
  const seenBy = (least: number): number =>
    named(satellites.filter(([, one]) => one.stations >= least)).length;
  const flagged = named(
    satellites.filter(([, { status }]) => status === 'unhealthy' || status === 'marginal'),
  );
  return {
    tone: 'good',
    headline: 'No fault is seen',
    details: [
      `${counted(seenBy(1), 'satellite')} in view, ${seenBy(2)} of them from two stations or more.`,
      ...(flagged.length > 0 ? [`Flagged and left out: ${flagged.join(', ')}.`] : []),
    ],
  };
}

const NOT_LIVE: Record<Exclude<Freshness, 'live'>, [Tone, headline: string, detail: string]> = {
  'no-hub': ['bad', 'The hub does not answer', 'This page tries again by itself.'],
  'no-broker': ['bad', 'No link to the broker', 'The hub reconnects by itself, and its log gives the cause.'],
  behind: ['warn', 'The hub is catching up', 'It takes the oldest messages first.'],
  stopped: ['bad', 'No new data from any station', 'At its last answer, the hub had its broker.'],
  waiting: ['unknown', 'Waiting for new data', 'What the hub holds may be of any age.'],
};

export function stationsFinding({ freshness, hub }: Network, standings: readonly Standing[]): Finding {
  const setAside = Object.values(hub.setAside).reduce((sum, count) => sum + count, 0);
  const notes = setAside > 0 ? [`${counted(setAside, 'message')} could not be read, in all.`] : [];
  if (freshness !== 'live') {
    const [tone, headline, detail] = NOT_LIVE[freshness];
    if (freshness === 'behind')
      notes.unshift(`${hub.lag.messages} wait, and the last had waited ${duration(hub.lag.seconds ?? 0)}.`);
    return { tone, headline, details: [detail, ...notes] };
  }
  // A service that fails without a local cause is not the station's fault.
  const troubled = standings.filter(({ tone }) => tone === 'warn' || tone === 'unknown');
  const all = counted(standings.length, 'station');
  if (troubled.length === 0) return { tone: 'good', headline: `${all} reporting normally`, details: notes };
  return {
    tone: 'warn',
    headline: `${troubled.length} of ${all} ${troubled.length === 1 ? 'needs' : 'need'} attention`,
    details: [...notes, ...troubled.map(({ station, text }) => `${station.name}: ${text}.`)],
  };
}
