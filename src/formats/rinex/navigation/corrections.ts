import type { Cubic } from '../../../gnss/atmosphere/klobuchar.ts';
import type { System } from '../../../gnss/satellite.ts';
import { DAY_S, type GpsTime, later, nearestTime } from '../../../gnss/time.ts';
import type { Ionosphere, TimeOffset } from '../../../navigation/data.ts';
import { parseTime, weekLagS } from '../fields.ts';
import { type NavigationRecord, type RecordText, readFields, requireNumbers, timeText } from './record.ts';

/** Each of these is the first time less the second. GPGA is the old name of GAGP, with the same sign. */
export const OFFSETS: Record<string, Pick<TimeOffset, 'system' | 'against'>> = {
  GPUT: { system: 'G', against: 'UTC' },
  GAUT: { system: 'E', against: 'UTC' },
  GLUT: { system: 'R', against: 'UTC' },
  BDUT: { system: 'C', against: 'UTC' },
  GAGP: { system: 'E', against: 'G' },
  GPGA: { system: 'E', against: 'G' },
  GLGP: { system: 'R', against: 'G' },
};

/** None for an offset that sismon does not follow, or that is not a number. */
export function timeOffsets(
  name: string,
  a0S: number,
  a1SPerS: number,
  reference: (system: System) => GpsTime,
): TimeOffset[] {
  const pair = OFFSETS[name];
  if (!pair || !Number.isFinite(a0S + a1SPerS)) return [];
  return [{ type: 'time-offset', ...pair, a0S, a1SPerS, reference: reference(pair.system) }];
}

/** None where the writer had no coefficients and wrote zeros. Galileo has no `beta`. */
export function ionospheres(system: System, alpha: Cubic | undefined, beta: Cubic | undefined): Ionosphere[] {
  const isGiven = (values: readonly number[]): boolean =>
    values.every(Number.isFinite) && values.some((value) => value !== 0);
  if (!alpha || system === 'R') return [];
  if (system !== 'E') {
    return beta && isGiven([...alpha, ...beta]) ? [{ type: 'ionosphere', system, alpha, beta }] : [];
  }
  const ai = [alpha[0], alpha[1], alpha[2]] as const;
  return isGiven(ai) ? [{ type: 'ionosphere', system, ai }] : [];
}

/** An ION record of RINEX 4, whose time is that of its transmission. */
export function ionosphereRecord(system: System, text: RecordText): NavigationRecord {
  const layout = [['_', 'a0', 'a1', 'a2'], ['a3', 'b0', 'b1', 'b2'], ['b3']] as const;
  const { a0, a1, a2, a3, b0, b1, b2, b3 } = readFields(text, layout, 1);
  requireNumbers(system === 'E' ? [a0, a1, a2] : [a0, a1, a2, a3, b0, b1, b2, b3]);
  return {
    broadcastAt: parseTime(timeText(text), system),
    data: ionospheres(system, [a0, a1, a2, a3], [b0, b1, b2, b3]),
  };
}

/** An STO record of RINEX 4, whose time is the polynomial's reference. */
export function timeOffsetRecord(system: System, text: RecordText): NavigationRecord {
  const { sentS, a0S, a1SPerS } = readFields(text, [[], ['sentS', 'a0S', 'a1SPerS']]);
  requireNumbers([a0S, a1SPerS]);
  const reference = parseTime(timeText(text), system);
  // A reference lies up to four days after the broadcast, or a day or two before it.
  const sent = nearestTime(sentS + weekLagS(system), later(reference, -DAY_S));
  return {
    broadcastAt: Math.abs(sentS) < 14 * DAY_S ? sent : reference,
    data: timeOffsets(text.lines[0]?.slice(24, 28) ?? '', a0S, a1SPerS, () => reference),
  };
}
