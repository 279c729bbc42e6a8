import type { GlonassEphemeris, KeplerEphemeris } from '../../../gnss/orbits/ephemeris.ts';
import { beidouHealth } from '../../../navigation/beidou/health.ts';
import { type Health, type HealthFlags, isWarned } from '../../../navigation/data.ts';
import { galileoSignalHealth } from '../../../navigation/galileo/health.ts';
import { glonassHealth } from '../../../navigation/glonass/health.ts';
import { gpsHealth, POOR_URA_INDEX } from '../../../navigation/gps/health.ts';

// A satellite's health goes back into the bits that it was read from: those that give the same reason.

/** RINEX 3 has no record for CNAV. */
export type WritableSet = KeplerEphemeris | GlonassEphemeris;

export interface WrittenFlags {
  readonly health: number;
  /** In metres. For GLONASS, the further health flags of the fifth line. */
  readonly accuracy: number;
}

/** The group of flags without which a set's health is not known. */
export const MAIN_FLAGS: Record<WritableSet['message'], HealthFlags> = {
  'gps-lnav': 'gps',
  'galileo-inav': 'galileo-e1b',
  'galileo-fnav': 'galileo-e5a',
  'glonass-fdma': 'glonass',
  'beidou-d': 'beidou',
};

const OWN_RISK_INDEX = 15;
const NO_PREDICTION_M = -1;

/** The nominal value of a URA index (RINEX 3.05, table A6). */
const uraM = (index: number): number =>
  index <= 6 ? Math.round(10 * 2 ** (1 + index / 2)) / 10 : 2 ** (index - 2);

/** The least of `count` values that reads as this health. A warning that none explains takes `otherwise`. */
function bitsOf(
  health: Health | undefined,
  count: number,
  read: (bits: number) => Health,
  otherwise: number,
): number {
  if (!health || !isWarned(health)) return 0;
  return (
    Array.from({ length: count }, (_, bits) => bits).find((bits) => read(bits).reason === health.reason) ??
    otherwise
  );
}

export function writtenFlags(
  set: WritableSet,
  healthOf: (flags: HealthFlags) => Health | undefined,
): WrittenFlags {
  const main = healthOf(MAIN_FLAGS[set.message]);
  const signal = (flags: HealthFlags): number =>
    bitsOf(
      healthOf(flags),
      8,
      (bits) => galileoSignalHealth({ dvs: (bits & 1) === 1, shs: bits >> 1 }),
      0b010,
    );
  const sisa = (flags: HealthFlags): number => (healthOf(flags)?.status === 'marginal' ? NO_PREDICTION_M : 0);
  switch (set.message) {
    case 'gps-lnav': {
      const otherwise = main?.status === 'unhealthy' ? 63 : 0;
      const health = bitsOf(
        main,
        64,
        (bits) => gpsHealth({ health: bits, uraIndex: 0, alert: false }),
        otherwise,
      );
      const { uraIndex = 0 } = set;
      // RINEX has no field for the alert flag, which means what the last URA index does: use at your own risk.
      const isAlert = health === 0 && main?.status === 'marginal' && uraIndex < POOR_URA_INDEX;
      return { health, accuracy: uraM(isAlert ? OWN_RISK_INDEX : uraIndex) };
    }
    case 'galileo-inav':
      return {
        health: signal('galileo-e1b') | (signal('galileo-e5b') << 6),
        accuracy: sisa('galileo-sisa-e5b'),
      };
    case 'galileo-fnav':
      return { health: signal('galileo-e5a') << 3, accuracy: sisa('galileo-sisa-e5a') };
    case 'beidou-d': {
      const bits = bitsOf(
        main,
        3,
        (bits) => beidouHealth({ satH1: bits === 1, uraIndex: bits === 2 ? OWN_RISK_INDEX : 0 }),
        1,
      );
      return { health: bits & 1, accuracy: bits === 2 ? uraM(OWN_RISK_INDEX) : 0 };
    }
    case 'glonass-fdma': {
      // Above Bn come the fifth line's bits: Cn, whether Cn is reported, and ln.
      const read = (bits: number): Health =>
        glonassHealth({
          bn: (bits & 1) !== 0,
          cn: bits & 4 ? (bits & 2) !== 0 : undefined,
          ln: (bits & 8) !== 0,
        });
      const bits = bitsOf(main, 16, read, 1);
      return { health: bits & 1, accuracy: bits >> 1 };
    }
  }
}
