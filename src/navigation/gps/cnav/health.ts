import { HEALTHY, type Health, type HealthFlags } from '../../data.ts';
import { POOR_URA_INDEX } from '../health.ts';
import type { CnavSignal, DelayTerms } from './messages.ts';

/** The flags of the pair that each signal makes with L1 C/A. */
export const CNAV_FLAGS: Record<CnavSignal, HealthFlags> = { L2C: 'gps-l2c', L5: 'gps-l5' };

export const CNAV_SIGNALS: readonly CnavSignal[] = ['L2C', 'L5'];

export const isCnavFlags = (flags: HealthFlags): boolean => flags === 'gps-l2c' || flags === 'gps-l5';

/** The reason only where nothing else is wrong, so that it can be set aside alone. */
export const L5_BIT_SET = 'L5 health bit set';

/** IS-GPS-200, 30.3.3.1.1.2. */
export const HEALTH_BITS = { L1: 0b100, L2: 0b010, L5: 0b001 } as const;

/** 30.3.3.1.1.4. */
const NO_PREDICTION = -16;

export interface CnavFlags {
  readonly health: number;
  /** The elevation-dependent index, and the first of the others. */
  readonly uraIndices: readonly number[];
  readonly alert: boolean;
  /** They are known to have come on L5. */
  readonly isOnL5?: boolean;
  /** Undefined until they are heard. */
  readonly delays: DelayTerms | undefined;
}

const hasDelays = (signal: CnavSignal, { tgdS, l1ca, l2c, l5i5, l5q5 }: DelayTerms): boolean =>
  tgdS !== null && l1ca !== null && (signal === 'L2C' ? l2c !== null : (l5i5 ?? l5q5) !== null);

/** Block IIR-M has no L5. It sets the health bit, and sends zeros for the two corrections. */
const lacksL5 = ({ health, delays, isOnL5 }: CnavFlags): boolean =>
  !isOnL5 && (health & HEALTH_BITS.L5) !== 0 && delays?.l5i5 === 0 && delays.l5q5 === 0;

/** The health of L1 C/A with this signal (6.4.6). */
export function cnavHealth(signal: CnavSignal, flags: CnavFlags): Health {
  const { health, uraIndices, alert, delays } = flags;
  if (signal === 'L5' && lacksL5(flags)) return { status: 'unknown', reason: 'sends no L5' };
  if (delays && !hasDelays(signal, delays))
    return { status: 'unknown', reason: `no group delays are broadcast for ${signal}` };
  if (health & HEALTH_BITS.L1) return { status: 'unhealthy', reason: 'L1 health bit set in CNAV' };
  if (signal === 'L2C' && health & HEALTH_BITS.L2)
    return { status: 'unhealthy', reason: 'L2 health bit set' };
  if (alert) return { status: 'marginal', reason: 'alert flag' };
  const poor = uraIndices.find((index) => index >= POOR_URA_INDEX || index === NO_PREDICTION);
  if (poor !== undefined) return { status: 'marginal', reason: `CNAV URA index ${poor}` };
  return signal === 'L5' && health & HEALTH_BITS.L5 ? { status: 'unhealthy', reason: L5_BIT_SET } : HEALTHY;
}
