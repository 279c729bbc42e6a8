import type { Sample, SampledRange } from '../figures/sample.ts';
import { DEGREE } from '../gnss/constants.ts';
import { prnOf, SATELLITES, type Satellite, type System } from '../gnss/satellite.ts';
import type { Status } from '../navigation/data.ts';
import { judgementAt } from './integrity.ts';

// The `residuals` column: one little-endian record for each satellite. docs/integrate/database.md has the table.

export const RECORD_BYTES = 13;
export const STATUSES: readonly Status[] = ['healthy', 'marginal', 'unhealthy', 'unknown'];
const ANGLE_STEP_RAD = 0.1 * DEGREE;
const CN0_STEP_DB = 0.25;
const RATE_STEP_M_PER_S = 1e-3;
const ACCELERATION_STEP_M_PER_S2 = 1e-4;
const NO_CN0 = 255;
const NO_VALUE = -32_768;
const [BEST_FOUR, GLITCH] = [1 << 30, 1 << 31];

const toShort = (value: number | null, step: number): number =>
  value === null ? NO_VALUE : Math.max(-32_767, Math.min(32_767, Math.round(value / step)));

const fromShort = (short: number, step: number): number | null => (short === NO_VALUE ? null : short * step);

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function packResiduals({ ranges, bestFour, clockM }: Sample): Uint8Array {
  const bytes = Buffer.allocUnsafe(ranges.length * RECORD_BYTES);
  const view = viewOf(bytes);
  let at = 0;
  for (const range of ranges) {
    const { satellite, cn0DbHz } = range;
    const word =
      prnOf(satellite) |
      (STATUSES.indexOf(range.status) << 6) |
      (Math.round(range.azimuthRad / ANGLE_STEP_RAD) << 8) |
      (Math.round(range.elevationRad / ANGLE_STEP_RAD) << 20) |
      (bestFour?.satellites.includes(satellite) ? BEST_FOUR : 0) |
      (range.glitch ? GLITCH : 0);
    view.setInt32(at, word, true);
    bytes[at + 4] =
      cn0DbHz === null ? NO_CN0 : Math.max(0, Math.min(NO_CN0 - 1, Math.round(cn0DbHz / CN0_STEP_DB)));
    view.setFloat32(at + 5, range.residualM - (clockM ?? 0), true);
    view.setInt16(at + 9, toShort(range.rateMPerS, RATE_STEP_M_PER_S), true);
    view.setInt16(at + 11, toShort(range.accelerationMPerS2, ACCELERATION_STEP_M_PER_S2), true);
    at += RECORD_BYTES;
  }
  return bytes;
}

export function unpackResiduals(
  bytes: Buffer,
  integrity: Buffer | null,
  system: System,
  clockM: number | null,
): { ranges: SampledRange[]; bestFour: Satellite[] } {
  const ranges: SampledRange[] = [];
  const bestFour: Satellite[] = [];
  const view = viewOf(bytes);
  for (let at = 0; at + RECORD_BYTES <= bytes.length; at += RECORD_BYTES) {
    const word = view.getInt32(at, true);
    const satellite = SATELLITES[system][(word & 0x3f) - 1] as Satellite;
    const cn0 = bytes[at + 4] as number;
    const errorM = view.getFloat32(at + 5, true);
    const { smoothedErrorM, floorM } = judgementAt(integrity, ranges.length);
    if (word & BEST_FOUR) bestFour.push(satellite);
    ranges.push({
      satellite,
      status: STATUSES[(word >> 6) & 3] as Status,
      azimuthRad: ((word >> 8) & 0xfff) * ANGLE_STEP_RAD,
      elevationRad: ((word >> 20) & 0x3ff) * ANGLE_STEP_RAD,
      cn0DbHz: cn0 === NO_CN0 ? null : cn0 * CN0_STEP_DB,
      residualM: errorM + (clockM ?? 0),
      errorM: clockM === null ? null : errorM,
      glitch: (word & GLITCH) !== 0,
      rateMPerS: fromShort(view.getInt16(at + 9, true), RATE_STEP_M_PER_S),
      accelerationMPerS2: fromShort(view.getInt16(at + 11, true), ACCELERATION_STEP_M_PER_S2),
      smoothedErrorM,
      floorM,
    });
  }
  return { ranges, bestFour };
}
