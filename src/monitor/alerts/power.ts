import { isTrusted } from '../../figures/sample.ts';
import { DEGREE } from '../../gnss/constants.ts';
import { median } from '../../gnss/statistics.ts';
import { MINUTE_S } from '../../gnss/time.ts';
import type { FlaggedService, Range } from '../epoch.ts';
import type { Finding } from './episodes.ts';

/** Lower down, trees and multipath weaken a signal more than any fault. */
const HIGH_RAD = 30 * DEGREE;

/** About what a ground antenna gains from the horizon to the zenith. */
const ANTENNA_SLOPE_DB = 12;

/** Generations of one system differ by up to 7 dB. */
const FAR_BELOW_DB = 12;

/** A sound installation gives over 40 dB-Hz at the zenith, even at the least power that the ICDs promise. */
const WEAK_DBHZ = 35;

const LEAST_PEERS = 4;
const TIMING = { opensAfterS: 5 * MINUTE_S, closesAfterS: 10 * MINUTE_S } as const;

/** The C/N0 that it would have at the zenith. */
const levelOf = ({ cn0DbHz, lineOfSight }: Range): number =>
  (cn0DbHz ?? 0) + ANTENNA_SLOPE_DB * (1 - lineOfSight[2]);

/** One satellite far below its peers, or all of them weak. */
export function powerFindings({ service, ranges }: FlaggedService): Finding[] {
  const heard = ranges.filter((range) => range.cn0DbHz && isTrusted(range));
  if (heard.length <= LEAST_PEERS) return [];
  const peersDbHz = median(heard.map(levelOf));
  if (peersDbHz < WEAK_DBHZ) {
    const message = `The signals of ${service.name} are all weak. Check the antenna, its cable and its view.`;
    return [
      { kind: 'weak-signal', service: service.name, satellite: null, cause: 'local', message, ...TIMING },
    ];
  }
  return heard
    .filter((range) => range.elevationRad >= HIGH_RAD && peersDbHz - levelOf(range) >= FAR_BELOW_DB)
    .map((range) => {
      const { satellite } = range;
      const size = peersDbHz - levelOf(range);
      const message = `${satellite} stays ${size.toFixed(0)} dB weaker than its peers.`;
      return {
        kind: 'weak-signal',
        service: service.name,
        satellite,
        cause: 'unknown',
        message,
        size,
        ...TIMING,
      };
    });
}
