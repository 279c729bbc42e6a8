import { isTrusted } from '../../figures/sample.ts';
import { median } from '../../gnss/statistics.ts';
import { MINUTE_S } from '../../gnss/time.ts';
import type { ServiceName } from '../../standards/services.ts';
import { HIGH_RAD, zenithLevelDbHz } from '../antenna.ts';
import type { FlaggedService, Range } from '../epoch.ts';
import type { Finding } from './episodes.ts';

/** Generations of one system differ by up to 7 dB. */
const FAR_BELOW_DB = 12;

/** A sound installation gives over 40 dB-Hz at the zenith, even at the least power that the ICDs promise. */
const WEAK_DBHZ = 35;

const LEAST_PEERS = 4;
const WEAK = { kind: 'weak-signal', opensAfterS: 5 * MINUTE_S, closesAfterS: 10 * MINUTE_S } as const;

/** One satellite far below its peers, or all of them weak. */
export function powerFindings(services: readonly FlaggedService[]): Finding[] {
  const findings: Finding[] = [];
  const allWeak: ServiceName[] = [];
  for (const { service, ranges } of services) {
    const heard = ranges.filter((range) => range.cn0DbHz && isTrusted(range));
    if (heard.length <= LEAST_PEERS) continue;
    const peersDbHz = median(heard.map(zenithLevelDbHz));
    if (peersDbHz < WEAK_DBHZ) allWeak.push(service.name);
    else findings.push(...weakOnes(service.name, heard, peersDbHz));
  }
  const [service] = allWeak;
  if (service) {
    const message = `The signals of ${allWeak.join(', ')} are all weak. Check the antenna, its cable and its view.`;
    const size = allWeak.length;
    findings.push({
      ...WEAK,
      about: 'all',
      service,
      satellite: null,
      cause: 'local',
      message,
      size,
      symptom: 'lost-signal',
    });
  }
  return findings;
}

const weakOnes = (service: ServiceName, heard: readonly Range[], peersDbHz: number): Finding[] =>
  heard
    .filter((range) => range.elevationRad >= HIGH_RAD && peersDbHz - zenithLevelDbHz(range) >= FAR_BELOW_DB)
    .map((range) => {
      const { satellite } = range;
      const size = peersDbHz - zenithLevelDbHz(range);
      const message = `${satellite} stays ${size.toFixed(0)} dB weaker than its peers.`;
      return { ...WEAK, service, satellite, cause: 'unknown', message, size, symptom: 'lost-signal' };
    });
