import type { Region } from '../analysis/coverage/grid.ts';
import type { SolutionKind } from '../analysis/coverage/study.ts';
import type { SurveyOptions } from '../analysis/coverage/survey.ts';
import { InputError } from '../gnss/input-error.ts';
import type { Satellite, System } from '../gnss/satellite.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Vector } from '../gnss/vector.ts';
import { quantity } from './quantities.ts';
import { satellite, seconds } from './scenario/values.ts';
import { systemList } from './services.ts';
import { parseFlags } from './settings.ts';
import { site } from './site.ts';
import { decimal, instant, type Keys, listOf, oneOf, type Parser, refuse, wholeNumber } from './values.ts';

/** As they were typed. */
export type CoverageFlags = Record<string, string | undefined> & {
  almanac?: string[];
  thresholds?: boolean;
  json?: boolean;
};

export interface CoverageOptions extends SurveyOptions {
  readonly nominal?: System[];
  readonly constellations?: System[];
  readonly without?: Satellite[];
  readonly start?: GpsTime;
  readonly duration?: number;
  readonly step?: number;
  readonly mask?: number;
  readonly solution?: SolutionKind;
  readonly pdop?: number;
  readonly hdop?: number;
  readonly vdop?: number;
  readonly site?: Vector;
}

/** Higher up, a receiver leaves the satellites' beams (GPS SPS Annex B, 2.2). */
const HIGHEST_M = 200_000;

const grid: Parser<number | 'gost'> = (value) => {
  if (String(value).toLowerCase() === 'gost') return 'gost';
  const sizeDeg = Number(value);
  return sizeDeg >= 0.01 && sizeDeg <= 90 ? sizeDeg : refuse('must be from 0.01 to 90 degrees, or "gost"');
};

const region: Parser<Region> = (value) => {
  const parts = String(value).split(',');
  if (parts.length !== 4) refuse('must be south,north,west,east in degrees');
  const [southDeg = 0, northDeg = 0, westDeg = 0, eastDeg = 0] = parts.map((part) =>
    decimal(-180, 360)(part),
  );
  return { southDeg, northDeg, westDeg, eastDeg };
};

const dop = decimal(0.1, 1000);

const KEYS: Keys<Omit<CoverageOptions, 'thresholds'>> = {
  nominal: systemList,
  constellations: systemList,
  without: listOf(satellite),
  start: instant,
  duration: seconds(1),
  step: seconds(1),
  mask: quantity('°', 0, 89),
  solution: oneOf(['best-four', 'all-in-view']),
  pdop: dop,
  hdop: dop,
  vdop: dop,
  grid,
  region,
  altitude: quantity('m', -500, HIGHEST_M),
  outages: wholeNumber(0, 3),
  rangeError: quantity('m', 0.001, 10_000),
  site,
};

const GRID_ONLY = ['grid', 'region', 'altitude', 'outages', 'rangeError', 'thresholds'];

export function coverageOptions(flags: CoverageFlags): CoverageOptions {
  const options = parseFlags(KEYS, flags);
  if (!options.nominal === !flags.almanac)
    throw new InputError('Name the orbits with either --nominal gps or --almanac FILE.');
  const misfit = options.site && GRID_ONLY.find((name) => flags[name] !== undefined);
  if (misfit) {
    const flag = misfit.replace(/[A-Z]/g, '-$&').toLowerCase();
    throw new InputError(`--${flag} is for a grid, and cannot go with --site.`);
  }
  if (flags.outagesCsv !== undefined && !options.outages)
    throw new InputError('--outages-csv needs --outages.');
  return { ...options, thresholds: flags.thresholds === true };
}
