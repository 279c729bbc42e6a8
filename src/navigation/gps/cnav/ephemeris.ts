import type { CnavEphemeris } from '../../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../../gnss/satellite.ts';
import { type GpsTime, nearestTime, WEEK_S } from '../../../gnss/time.ts';
import { isPossibleOrbit } from '../../vetting/orbits.ts';
import {
  AXIS_REFERENCE_M,
  type ClockTerms,
  type DelayTerms,
  EPOCH_S,
  type Message10,
  type Message11,
  NODE_RATE_REFERENCE_RAD_PER_S,
} from './messages.ts';

type Derived = 'message' | 'satellite' | 'toe' | 'toc' | 'issue' | 'groupDelayS' | 'iscS';

/** The same data set, whether its terms came as bits or from a file. */
export const cnavEphemeris = (
  satellite: Satellite,
  toe: GpsTime,
  { topS, ...terms }: Omit<CnavEphemeris, Derived> & { readonly topS: number },
  { tgdS, ...iscS }: DelayTerms,
): CnavEphemeris => ({
  message: 'gps-cnav',
  satellite,
  toe,
  toc: toe,
  issue: Math.round(topS / EPOCH_S),
  groupDelayS: tgdS === null ? {} : { L1: tgdS },
  iscS,
  ...terms,
});

/** Messages are of one set if toe, toc and top agree (IS-GPS-200, 30.3.4.4). `sent` need only be right to a day. */
export function readCnavEphemeris(
  satellite: Satellite,
  [first, second, clock]: readonly [Message10, Message11, ClockTerms],
  delays: DelayTerms,
  sent: GpsTime,
): CnavEphemeris | 'mixed' | 'impossible' {
  const { week: _week, health: _health, toeS, axisDifferenceM, ...shape } = first;
  const { toeS: toeAgainS, nodeRateDifferenceRadPerS, ...orientation } = second;
  const { tocS, topS, ...clockTerms } = clock;
  if (toeS !== toeAgainS || toeS !== tocS || topS !== shape.topS) return 'mixed';
  const terms = {
    ...shape,
    ...orientation,
    ...clockTerms,
    sqrtA: Math.sqrt(AXIS_REFERENCE_M + axisDifferenceM),
    nodeRateRadPerS: NODE_RATE_REFERENCE_RAD_PER_S + nodeRateDifferenceRadPerS,
  };
  const ephemeris = cnavEphemeris(satellite, nearestTime(toeS, sent), terms, delays);
  return toeS < WEEK_S && topS < WEEK_S && isPossibleOrbit(ephemeris) ? ephemeris : 'impossible';
}
