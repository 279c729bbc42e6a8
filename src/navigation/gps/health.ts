import type { Health } from '../data.ts';
import { HEALTHY } from '../data.ts';

/** IS-GPS-200, table 20-VIII: the codes of the low five bits that put a satellite out of service. */
const OUT_OF_SERVICE: Record<number, string> = {
  2: 'all signals dead',
  28: 'temporarily out',
};

/** The first URA index that means over 48 m (IS-GPS-200, 20.3.3.3.1.3). */
export const POOR_URA_INDEX = 8;

export interface GpsFlags {
  /** Six bits. */
  readonly health: number;
  readonly uraIndex: number;
  readonly alert: boolean;
}

export function gpsHealth({ health, uraIndex, alert }: GpsFlags): Health {
  if (health !== 0) {
    const bits = `health ${health.toString(2).padStart(6, '0')}`;
    const outage = health & 0b100000 ? 'navigation data bad' : OUT_OF_SERVICE[health];
    return outage
      ? { status: 'unhealthy', reason: `${bits}: ${outage}` }
      : { status: 'marginal', reason: bits };
  }
  if (alert) return { status: 'marginal', reason: 'alert flag' };
  if (uraIndex >= POOR_URA_INDEX) return { status: 'marginal', reason: `URA index ${uraIndex}` };
  return HEALTHY;
}

/** The top of each URA index's range (IS-GPS-200, 20.3.3.3.1.3). BeiDou's are the same. */
export const URA_BOUNDS_M = [2.4, 3.4, 4.85, 6.85, 9.65, 13.65, 24, 48, 96, 192, 384, 768, 1536, 3072, 6144];
