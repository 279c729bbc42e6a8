import {
  IONOSPHERE_MODELS,
  type IonosphereModel,
  type PositionError,
  type Sample,
} from '../figures/sample.ts';
import type { SecondClass } from '../figures/seconds.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { GpsTime, UtcTime } from '../gnss/time.ts';
import { SERVICES, type ServiceName } from '../standards/services.ts';
import { packIntegrity } from './integrity.ts';
import { packResiduals, unpackResiduals } from './residuals.ts';

type Milli = number | null;

/** A row of `samples`, in the order of its columns. */
export type SampleRow = [
  second: GpsTime,
  service: ServiceName,
  utc: UtcTime,
  durationS: number,
  measured: number,
  secondClass: SecondClass,
  local: number,
  ...bestFour: ErrorColumns,
  ...allInView: ErrorColumns,
  wpdopMilli: Milli,
  clockMm: Milli,
  timeErrorMm: Milli,
  referenceClock: number,
  ionosphere: number,
  usable: number | null,
  unfit: string,
  residuals: Uint8Array,
  silent: string | null,
  integrity: Uint8Array | null,
];

/** The columns of format 1, which later ones follow. */
export const FIRST_COLUMNS = `second, service, utc, duration_s, measured, class, local,
  east_mm, north_mm, up_mm, pdop_milli, all_east_mm, all_north_mm, all_up_mm, all_pdop_milli, wpdop_milli,
  clock_mm, time_error_mm, reference_clock, ionosphere, usable, unfit, residuals`;

export const SAMPLE_COLUMNS = `${FIRST_COLUMNS}, silent, integrity`;

/** A `?` for each column. */
export const SAMPLE_VALUES: string = SAMPLE_COLUMNS.replace(/\w+/g, '?');

type ErrorColumns = [eastMm: Milli, northMm: Milli, upMm: Milli, pdopMilli: Milli];

/** SQLite stores a small whole number in two bytes, and any fraction in eight. */
const toMilli = (value: number | null | undefined): Milli =>
  value === null || value === undefined ? null : Math.round(value * 1000);
const fromMilli = (value: Milli): number | null => (value === null ? null : value / 1000);

const NO_RANGES = Buffer.alloc(0);

const satellitesIn = (names: string | null): Satellite[] => (names ? (names.split(' ') as Satellite[]) : []);

function errorAt(row: SampleRow, first: number): PositionError | null {
  if (row[first] === null) return null;
  const at = (offset: number): number => (row[first + offset] as number) / 1000;
  return { eastM: at(0), northM: at(1), upM: at(2), pdop: at(3) };
}

export function rowOf(sample: Sample, utc: UtcTime, durationS: number): SampleRow {
  const { bestFour, allInView } = sample;
  return [
    sample.second,
    sample.service,
    utc,
    durationS,
    Number(sample.measured),
    sample.class,
    Number(sample.local),
    toMilli(bestFour?.eastM),
    toMilli(bestFour?.northM),
    toMilli(bestFour?.upM),
    toMilli(bestFour?.pdop),
    toMilli(allInView?.eastM),
    toMilli(allInView?.northM),
    toMilli(allInView?.upM),
    toMilli(allInView?.pdop),
    toMilli(sample.wpdop),
    toMilli(sample.clockM),
    toMilli(sample.timeErrorM),
    Number(sample.referenceClock),
    IONOSPHERE_MODELS.indexOf(sample.ionosphere),
    sample.usable,
    sample.unfit.join(' '),
    packResiduals(sample),
    sample.silent.join(' '),
    packIntegrity(sample.ranges),
  ];
}

export function sampleOf(row: SampleRow): Sample {
  const clockM = fromMilli(row[16]);
  // The receiver's own fix has no ranges, so any system will do.
  const system = row[1] === 'receiver' ? 'G' : SERVICES[row[1]].system;
  const { ranges, bestFour: satellites } = unpackResiduals(
    (row[22] as Buffer | null) ?? NO_RANGES,
    row[24] as Buffer | null,
    system,
    clockM,
  );
  const bestFour = errorAt(row, 7);
  return {
    second: row[0],
    service: row[1],
    durationS: row[3],
    measured: row[4] === 1,
    class: row[5],
    local: row[6] === 1,
    bestFour: bestFour && Object.assign(bestFour, { satellites }),
    allInView: errorAt(row, 11),
    wpdop: fromMilli(row[15]),
    clockM,
    timeErrorM: fromMilli(row[17]),
    referenceClock: row[18] === 1,
    ionosphere: IONOSPHERE_MODELS[row[19]] as IonosphereModel,
    usable: row[20],
    unfit: satellitesIn(row[21]),
    silent: satellitesIn(row[23]),
    ranges,
  };
}
