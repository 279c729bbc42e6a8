import { type EventKind, type MonitorEvent, servicesConcerned } from '../../figures/event.ts';
import { isJudged, isTrusted, type Sample } from '../../figures/sample.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { distance } from '../../gnss/vector.ts';
import type { Queries } from '../../store/queries.ts';
import { markFrom } from '../figures/votes.ts';
import { sampleAt } from './samples.ts';
import { type Station, type Stations, siteOf } from './stations.ts';
import { hasWrongSite } from './wrong-sites.ts';

export const FAULT_VERDICTS = ['confirmed', 'local', 'unconfirmed'] as const;

export type FaultVerdict = (typeof FAULT_VERDICTS)[number];

/** The kinds on which another station's samples can speak against the one that reports them. */
export const WITNESSED_KINDS: readonly EventKind[] = ['range-error', 'silent-satellite'];

/** Further off, an orbit error shows so differently in the range that a quiet station proves nothing. */
const FURTHEST_WITNESS_M = 2_000_000;

/** The atmosphere and reflections can hide a smaller fault in a range that no integrity test has judged. */
const UNJUDGED_FLOOR_M = 60;

/** How much of a fault a sample shows, and the least that it could not miss: metres, or 1 for silence. */
interface View {
  readonly size: number;
  readonly floor: number;
}

/** Null where the sample cannot tell. */
function viewIn(sample: Sample, kind: EventKind, satellite: Satellite): View | null {
  const range = sample.ranges.find((one) => one.satellite === satellite);
  if (kind === 'silent-satellite') {
    return range || sample.unfit.includes(satellite) ? { size: range ? 0 : 1, floor: 1 } : null;
  }
  if (!range || !isTrusted(range) || range.errorM === null) return null;
  return isJudged(range)
    ? { size: Math.abs(range.smoothedErrorM), floor: range.floorM }
    : { size: Math.abs(range.errorM), floor: UNJUDGED_FLOOR_M };
}

/** A station that has half of the fault may be about to report it. */
const showsFault = (size: number, reported: number): boolean => size >= reported / 2;

interface WitnessCounts {
  /** Stations that reported it, in seconds without a local cause. */
  readonly reporters: number;
  /** Others that tracked the satellite then and saw nothing wrong, and others whose samples show the fault. */
  readonly quiet: number;
  readonly showing: number;
}

export function verdictOn({ reporters, quiet, showing }: WitnessCounts): FaultVerdict {
  if (reporters >= 2) return 'confirmed';
  return quiet > 0 && showing === 0 ? 'local' : 'unconfirmed';
}

/** Other stations are asked about a fault's first second, and about the marks of its first minutes. */
export const ASKED_S = 5 * MINUTE_S;

/** It is kept with the fault, so that pruned samples still count when late ones come. */
export interface CrossCheck {
  /** The seconds at which the reporting station had the fault, and how large it was. */
  readonly sizes: readonly (readonly [GpsTime, number])[];
  readonly quiet: readonly string[];
  readonly showing: readonly string[];
}

export const NO_CROSS_CHECK: CrossCheck = { sizes: [], quiet: [], showing: [] };

/** A station's samples of one second, in the services that an event speaks of. */
export const samplesOn = (queries: Queries, station: Station, event: MonitorEvent, at: GpsTime): Sample[] =>
  servicesConcerned(event).flatMap((service) => {
    const series = station.series.get(service);
    return (series && sampleAt(queries, series, at)) ?? [];
  });

/** Asks the samples of other stations about one station's event. */
export function crossCheck(
  queries: Queries,
  stations: Stations,
  reporter: Station,
  event: MonitorEvent,
  earlier: CrossCheck,
): CrossCheck {
  const { kind, satellite, start, end, limitM } = event;
  if (!satellite) return earlier;
  const viewAt = (station: Station, at: GpsTime): View | undefined =>
    samplesOn(queries, station, event, at).flatMap((sample) =>
      sample.local && station !== reporter ? [] : (viewIn(sample, kind, satellite) ?? []),
    )[0];
  const asked = { start, end: Math.min(end ?? Infinity, start + ASKED_S) as GpsTime };
  const sizes = new Map(earlier.sizes);
  for (let at = start; at < asked.end; at = markFrom(at + 1)) {
    const size = viewAt(reporter, at)?.size;
    // Without a limit, the first second shows what counts as the fault.
    const least = limitM ?? (at === start ? 0 : (sizes.get(start) ?? Infinity) / 2);
    if (size && size >= least) sizes.set(at, size);
  }
  const [quiet, showing] = [new Set(earlier.quiet), new Set(earlier.showing)];
  const here = siteOf(reporter);
  for (const station of stations.byName.values()) {
    if (station === reporter || showing.has(station.name) || hasWrongSite(queries, station.name, asked))
      continue;
    const there = siteOf(station);
    const isNear = here && there && distance(here.ecefM, there.ecefM) <= FURTHEST_WITNESS_M;
    for (const [at, reported] of sizes) {
      const view = viewAt(station, at);
      if (!view) continue;
      if (showsFault(view.size, reported)) showing.add(station.name);
      else if (view.floor <= reported && (isNear || kind === 'silent-satellite')) quiet.add(station.name);
    }
  }
  return {
    sizes: [...sizes],
    quiet: [...quiet].filter((name) => !showing.has(name)).sort(),
    showing: [...showing],
  };
}
