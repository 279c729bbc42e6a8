import { bestFour } from '../../gnss/best-four.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { type Direction, type Place, sight } from '../../gnss/geodesy.ts';
import { formatGpsAsUtc } from '../../gnss/leap-seconds.ts';
import { solve } from '../../gnss/least-squares.ts';
import type { Orbit } from '../../gnss/orbits/ephemeris.ts';
import { orbitPositionM } from '../../gnss/orbits/state.ts';
import { rounded } from '../../gnss/statistics.ts';
import { type GpsTime, later } from '../../gnss/time.ts';
import { type Conditions, type ForecastReport, spotOf } from './report.ts';
import type { Dop, Study } from './study.ts';

/** A study without its grid. */
export type Outlook = Pick<
  Study,
  'orbits' | 'start' | 'durationS' | 'stepS' | 'maskRad' | 'solution' | 'criterion'
>;

/** What a survey of a grid and a forecast at a site both start from. */
export interface Plan {
  /** With the healthy satellites alone. */
  readonly outlook: Outlook;
  readonly allOrbits: readonly Orbit[];
  readonly conditions: Conditions;
  readonly notes: readonly string[];
}

export interface Moment {
  readonly time: GpsTime;
  readonly inView: number;
  readonly isServed: boolean;
}

/** From its first second without service to the first second with it, or to the forecast's end. */
export interface Gap {
  readonly start: GpsTime;
  readonly end: GpsTime;
  readonly fewestInView: number;
}

export interface Forecast {
  readonly moments: readonly Moment[];
  readonly gaps: readonly Gap[];
}

export interface SiteForecast extends Forecast {
  readonly report: ForecastReport;
}

const DOPS: readonly Dop[] = ['pdop', 'hdop', 'vdop'];

/** A DOP is the root sum of squares of what a unit error in each range does to the solution. */
function dopsOf(used: readonly Direction[]): Record<Dop, number> | null {
  let [horizontal, vertical] = [0, 0];
  for (const erring of used) {
    const fix = solve(
      used.map((one) => ({ lineOfSight: one.lineOfSight, residualM: Number(one === erring) })),
    );
    if (!fix) return null;
    horizontal += fix.offsetM[0] ** 2 + fix.offsetM[1] ** 2;
    vertical += fix.offsetM[2] ** 2;
  }
  return { pdop: Math.sqrt(horizontal + vertical), hdop: Math.sqrt(horizontal), vdop: Math.sqrt(vertical) };
}

function momentAt({ orbits, maskRad, solution, criterion }: Outlook, place: Place, time: GpsTime): Moment {
  const sky = orbits
    .map((orbit) => sight(place, orbitPositionM(orbit, time)))
    .filter(({ elevationRad }) => elevationRad >= maskRad);
  // Where PDOP alone is limited, any four within the limit settle it.
  const goodEnough = (criterion.hdop ?? criterion.vdop) ? 0 : criterion.pdop;
  const used = solution === 'all-in-view' ? sky : (bestFour(sky, goodEnough)?.members ?? []);
  const dops = used.length < 4 ? null : dopsOf(used);
  const isServed = dops !== null && DOPS.every((name) => dops[name] <= (criterion[name] ?? Infinity));
  return { time, inView: sky.length, isServed };
}

/** The first second after `before` that is served as `after` is. */
function edgeBetween(before: Moment, after: Moment, at: (time: GpsTime) => Moment): Moment {
  if (after.time - before.time <= 1) return after;
  const middle = at(later(before.time, Math.floor((after.time - before.time) / 2)));
  return middle.isServed === after.isServed
    ? edgeBetween(before, middle, at)
    : edgeBetween(middle, after, at);
}

/** When one place has no service. Edges are found to the second; a gap shorter than the step may be missed. */
export function forecast(outlook: Outlook, place: Place, onProgress?: (share: number) => void): Forecast {
  const { start, durationS, stepS } = outlook;
  const at = (time: GpsTime): Moment => momentAt(outlook, place, time);
  const moments: Moment[] = [];
  const gaps: Gap[] = [];
  let open: Omit<Gap, 'end'> | undefined;
  for (let sinceS = 0; sinceS < durationS - 1 + stepS; sinceS += stepS) {
    const moment = at(later(start, Math.min(sinceS, durationS - 1)));
    const before = moments.at(-1);
    const edge = before && before.isServed !== moment.isServed ? edgeBetween(before, moment, at) : moment;
    if (!moment.isServed) {
      const fewestInView = Math.min(open?.fewestInView ?? edge.inView, moment.inView);
      open = { start: open?.start ?? edge.time, fewestInView };
    } else if (open) {
      gaps.push({ ...open, end: edge.time });
      open = undefined;
    }
    moments.push(moment);
    onProgress?.(sinceS / durationS);
  }
  if (open) gaps.push({ ...open, end: later(start, durationS) });
  return { moments, gaps };
}

function forecastReport({ conditions, notes }: Plan, place: Place, { gaps }: Forecast): ForecastReport {
  const secondsLost = gaps.reduce((sum, { start, end }) => sum + end - start, 0);
  const spot = spotOf({ latitudeDeg: place.latitudeRad / DEGREE, longitudeDeg: place.longitudeRad / DEGREE });
  return {
    site: { ...spot, heightM: rounded(place.heightM, 3) },
    served: 1 - secondsLost / conditions.durationS,
    secondsLost,
    gaps: gaps.map(({ start, end, fewestInView }) => ({
      from: formatGpsAsUtc(start),
      to: formatGpsAsUtc(end),
      seconds: end - start,
      fewestInView,
    })),
    conditions,
    notes,
  };
}

export function forecastSite(plan: Plan, place: Place, onProgress?: (share: number) => void): SiteForecast {
  const found = forecast(plan.outlook, place, onProgress);
  return { ...found, report: forecastReport(plan, place, found) };
}
