import type { EventKind, MonitorEvent } from '../../figures/event.ts';
import { isTrusted, type Sample } from '../../figures/sample.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { distance } from '../../gnss/vector.ts';
import type { Queries } from '../../store/queries.ts';
import { markFrom } from '../figures/votes.ts';
import { sampleAt } from './samples.ts';
import { type Series, type Stations, siteOf } from './stations.ts';

export type FaultVerdict = 'confirmed' | 'local' | 'unconfirmed';

/** The kinds on which another station's samples can speak against the one that reports them. */
export const WITNESSED_KINDS: readonly EventKind[] = ['range-error', 'silent-satellite'];

/** Further off, an orbit error shows so differently in the range that a quiet station proves nothing. */
const FURTHEST_WITNESS_M = 2_000_000;

/** How much of a fault a sample shows: metres of range error, or 1 for silence. Null where it cannot tell. */
function sizeIn(sample: Sample, kind: EventKind, satellite: Satellite): number | null {
  const range = sample.ranges.find((one) => one.satellite === satellite);
  if (kind === 'silent-satellite') return range ? 0 : sample.unfit.includes(satellite) ? 1 : null;
  return range && isTrusted(range) && range.errorM !== null ? Math.abs(range.errorM) : null;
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

/** Asks the samples of other stations about one station's event. */
export function crossCheck(
  queries: Queries,
  stations: Stations,
  reporter: Series,
  { kind, satellite, start, end }: Omit<MonitorEvent, 'type'>,
  earlier: CrossCheck,
): CrossCheck {
  if (!satellite) return earlier;
  const sizes = new Map(earlier.sizes);
  for (let at = start; at < Math.min(end ?? Infinity, start + ASKED_S); at = markFrom(at + 1)) {
    const sample = sampleAt(queries, reporter, at);
    const size = sample && sizeIn(sample, kind, satellite);
    if (size && showsFault(size, sizes.get(start) ?? (at === start ? 0 : Infinity))) sizes.set(at, size);
  }
  const [quiet, showing] = [new Set(earlier.quiet), new Set(earlier.showing)];
  const here = siteOf(reporter.station);
  for (const station of stations.byName.values()) {
    const [series, there] = [station.series.get(reporter.service), siteOf(station)];
    if (!series || series === reporter || showing.has(station.name)) continue;
    const isNear = here && there && distance(here.ecefM, there.ecefM) <= FURTHEST_WITNESS_M;
    for (const [at, reported] of sizes) {
      const sample = sampleAt(queries, series, at);
      const size = sample && !sample.local ? sizeIn(sample, kind, satellite) : null;
      if (size === null) continue;
      if (showsFault(size, reported)) showing.add(station.name);
      else if (isNear || kind === 'silent-satellite') quiet.add(station.name);
    }
  }
  return {
    sizes: [...sizes],
    quiet: [...quiet].filter((name) => !showing.has(name)).sort(),
    showing: [...showing],
  };
}
