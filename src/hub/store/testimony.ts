import type { MonitorEvent } from '../../figures/event.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import { distance } from '../../gnss/vector.ts';
import type { Queries } from '../../store/queries.ts';
import { markFrom } from '../figures/votes.ts';
import { FURTHEST_WITNESS_M, showsFault, sizeIn } from '../figures/witness.ts';
import { sampleAt } from './samples.ts';
import { type Series, type Stations, siteOf } from './stations.ts';

/** Other stations are asked about a fault's first second, and about the marks of its first minutes. */
export const ASKED_S = 5 * MINUTE_S;

/** It is kept with the fault, so that pruned samples still count when late ones come. */
export interface Hearing {
  /** The seconds at which the reporting station had the fault, and how large it was. */
  readonly sizes: readonly (readonly [GpsTime, number])[];
  readonly quiet: readonly string[];
  readonly showing: readonly string[];
}

export const NO_HEARING: Hearing = { sizes: [], quiet: [], showing: [] };

/** Asks the samples of other stations about one station's event. */
export function hear(
  queries: Queries,
  stations: Stations,
  reporter: Series,
  { kind, satellite, start, end }: Omit<MonitorEvent, 'type'>,
  earlier: Hearing,
): Hearing {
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
