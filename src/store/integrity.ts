import type { SampledRange } from '../figures/sample.ts';

// The `integrity` column: a little-endian record for each one in `residuals`. docs/integrate/database.md has the table.

export const INTEGRITY_BYTES = 6;
const FLOOR_STEPS_PER_M = 10;
const NO_FLOOR = 0xffff;

export type Judgement = Pick<SampledRange, 'smoothedErrorM' | 'floorM'>;

const NOT_JUDGED: Judgement = { smoothedErrorM: null, floorM: null };

/** Rounded up, so that it never claims more than the test could see. One too high to store is as good as none. */
const floorSteps = (floorM: number | null): number =>
  floorM === null ? NO_FLOOR : Math.min(NO_FLOOR, Math.ceil(floorM * FLOOR_STEPS_PER_M - 1e-6));

/** Null where no satellite was judged. */
export function packIntegrity(ranges: readonly Judgement[]): Uint8Array | null {
  if (ranges.every(({ smoothedErrorM, floorM }) => smoothedErrorM === null && floorM === null)) return null;
  const bytes = Buffer.allocUnsafe(ranges.length * INTEGRITY_BYTES);
  let at = 0;
  for (const { smoothedErrorM, floorM } of ranges) {
    at = bytes.writeFloatLE(smoothedErrorM ?? Number.NaN, at);
    at = bytes.writeUInt16LE(floorSteps(floorM), at);
  }
  return bytes;
}

export function judgementAt(bytes: Buffer | null, index: number): Judgement {
  if (!bytes) return NOT_JUDGED;
  const errorM = bytes.readFloatLE(index * INTEGRITY_BYTES);
  const floor = bytes.readUInt16LE(index * INTEGRITY_BYTES + 4);
  return {
    smoothedErrorM: Number.isFinite(errorM) ? errorM : null,
    floorM: floor === NO_FLOOR ? null : floor / FLOOR_STEPS_PER_M,
  };
}
