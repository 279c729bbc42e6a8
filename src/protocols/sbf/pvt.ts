import { toEcef } from '../../gnss/geodesy.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import { layout, spare } from '../../navigation/layout.ts';
import type { Fix } from '../events.ts';
import { r8, u1 } from '../little-endian.ts';
import { parse } from './block.ts';

export const PVT_CARTESIAN = 4006;
export const PVT_GEODETIC = 4007;

/** The two blocks differ only in their coordinates: X, Y and Z, or latitude, longitude and height. */
export const pvt = layout({
  mode: u1,
  error: u1,
  first: r8,
  second: r8,
  third: r8,
  undulationAndMotion: spare(20 * 8),
  clockAndDatum: spare(14 * 8),
  satellites: u1,
});

const MODES = { none: 0, fixedLocation: 3 } as const;
const TWO_DIMENSIONAL = 0x80;
const NO_COUNT = 255;

/** Also bars NaN and the value for "do not use". */
const isCoordinate = (value: number): boolean => Math.abs(value) < 1e8;

export function readFix(number: number, bytes: Uint8Array, time: GpsTime): Fix | 'corrupt' {
  const block = parse(pvt, bytes);
  if (!block) return 'corrupt';
  const { mode, error, first, second, third, satellites } = block;
  const coordinates: Vector = [first, second, third];
  const kind = mode & 15;
  const solved = kind !== MODES.none && !(mode & TWO_DIMENSIONAL) && error === 0;
  const ecefM =
    number === PVT_CARTESIAN
      ? coordinates
      : toEcef({ latitudeRad: first, longitudeRad: second, heightM: third });
  return {
    type: 'fix',
    time,
    ecefM: solved && coordinates.every(isCoordinate) ? ecefM : null,
    satellites: satellites === NO_COUNT ? null : satellites,
    pdop: null,
    ...(kind === MODES.fixedLocation && { isHeld: true }),
  };
}
