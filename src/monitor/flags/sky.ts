import { LONGEST_INTERVAL_S, type Span } from '../../figures/seconds.ts';
import { bestFour } from '../../gnss/best-four.ts';
import { type Direction, type Place, sight } from '../../gnss/geodesy.ts';
import { orbitPositionM } from '../../gnss/orbits/state.ts';
import type { Satellite, System } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, later } from '../../gnss/time.ts';
import { MASK_RAD, PDOP_LIMIT } from '../../standards/services.ts';
import type { OrbitCatalogue } from '../status/orbit-catalogue.ts';

export interface InView extends Direction {
  readonly satellite: Satellite;
}

/** Every satellite above the mask, healthy or not. Null until the whole constellation is known. */
export function skyOf(orbits: OrbitCatalogue, system: System, place: Place, time: GpsTime): InView[] | null {
  const sky = orbits
    .constellation(system, time)
    ?.map((orbit) => ({ satellite: orbit.satellite, ...sight(place, orbitPositionM(orbit, time)) }));
  return sky?.filter(({ elevationRad }) => elevationRad >= MASK_RAD) ?? null;
}

/** Whether some four of these give a PDOP within the limit (Annex C 4.1, step 3). */
export const givesFix = (inView: readonly InView[]): boolean =>
  (bestFour(inView, PDOP_LIMIT)?.pdop ?? Number.POSITIVE_INFINITY) <= PDOP_LIMIT;

/** The parts without coverage of a gap in the input. A gap of over a day is simply missed. */
export function uncoveredIn(gap: Span, skyAt: (time: GpsTime) => InView[] | null): Span[] {
  const spans: Span[] = [];
  if (gap.end - gap.start > DAY_S) return spans;
  for (let start = gap.start; start < gap.end; start = later(start, LONGEST_INTERVAL_S)) {
    const sky = skyAt(start);
    if (!sky) break;
    if (!givesFix(sky))
      spans.push({ start, end: later(start, Math.min(LONGEST_INTERVAL_S, gap.end - start)) });
  }
  return spans;
}
