import type { Site } from '../figures/sample.ts';
import type { NequickTables } from '../gnss/atmosphere/nequick/nequick-g.ts';
import type { Lunisolar } from '../gnss/orbits/glonass.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Route } from '../gnss/trajectory.ts';
import type { Vector } from '../gnss/vector.ts';
import type { Limits } from '../standards/limits.ts';
import { DEFAULT_SERVICES, SERVICES, type Service, type ServiceName } from '../standards/services.ts';
import type { Memory } from './memory.ts';

/** What the operators need to know about the station. */
export interface Station {
  /** The antenna, in ECEF. Without it: the position that the input states, or else a self-survey. */
  readonly siteM?: Vector;
  /** @internal The antenna moves along this, and has no site. */
  readonly route?: Route;
  /** A self-survey of an earlier run, to carry on from. */
  readonly survey?: Site;
  /** @internal What an earlier run learnt, and where this one keeps what it learns. */
  readonly memory?: Memory;
  /** @internal When an earlier run last saw interference. */
  readonly disturbedAt?: GpsTime;
  readonly services?: readonly ServiceName[];
  /** Assess `gps-l1l5` although L5 is flagged unhealthy as pre-operational. */
  readonly assessL5?: boolean;
  /** Each system's own ionosphere model, or that of GPS for all. */
  readonly iono?: 'own' | 'klobuchar';
  /** @internal With these, Galileo's model is NeQuick-G instead of NTCM-G. */
  readonly nequick?: NequickTables;
  /** How the Sun and Moon enter GLONASS orbits. */
  readonly lunisolar?: Lunisolar;
  /** The receiver runs from a clock that keeps UTC. */
  readonly referenceClock?: boolean;
  /** The calibrated delay of antenna, cable and receiver, and of any service for which it differs. */
  readonly clockDelayNs?: number;
  readonly serviceDelaysNs?: Partial<Record<ServiceName, number>>;
  /** Replaces each system's limit on a satellite's range error. */
  readonly rangeAlertM?: number;
  readonly limits?: Limits;
}

export const servicesOf = ({ services = DEFAULT_SERVICES, limits }: Station): Service[] =>
  services
    .filter((name) => name !== 'receiver')
    .map((name) => ({
      ...SERVICES[name],
      thresholdM: limits?.[name]?.threshold ?? SERVICES[name].thresholdM,
    }));
