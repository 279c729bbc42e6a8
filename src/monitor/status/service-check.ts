import { entryOf } from '../../gnss/maps.ts';
import type { NavigationMessage } from '../../gnss/orbits/ephemeris.ts';
import { SYSTEM_NAMES, type System } from '../../gnss/satellite.ts';
import { SIGNALS, type Signal } from '../../gnss/signal.ts';
import { type GpsTime, MINUTE_S } from '../../gnss/time.ts';
import type { Measurement } from '../../protocols/events.ts';
import { SERVICES, type Service } from '../../standards/services.ts';
import type { Advice, TrackedService } from '../epoch.ts';
import type { Emit } from '../stage.ts';
import type { DataSets } from './data-sets.ts';
import { measurementsOf } from './observables.ts';

/** Time enough for a receiver to acquire a signal, or to hear the set that follows an expired one. */
const PATIENCE_S = 3 * MINUTE_S;

/** Reference stations send some systems' ephemerides only every five minutes, so the first may take that long. */
export const FIRST_EPHEMERIS_PATIENCE_S = 330;

const LEAST_FOR_POSITION = 4;

/** Each kind of ephemeris, and the messages that carry it. */
const MESSAGES: Record<NavigationMessage, { name: string; carriers: string; caveat?: string }> = {
  'gps-lnav': { name: 'LNAV', carriers: 'RTCM 1019, SBF GPSRawCA' },
  'gps-cnav': {
    name: 'CNAV',
    carriers: 'SBF GPSRawL2C, SBF GPSRawL5',
    caveat: 'RTCM and RINEX before version 4 cannot carry CNAV, and a set serves only with its group delays.',
  },
  'galileo-inav': { name: 'I/NAV', carriers: 'RTCM 1046, SBF GALRawINAV' },
  'galileo-fnav': { name: 'F/NAV', carriers: 'RTCM 1045, SBF GALRawFNAV' },
  'glonass-fdma': { name: 'FDMA', carriers: 'RTCM 1020, SBF GLORawCA' },
  'beidou-d': { name: 'D1 or D2', carriers: 'RTCM 1042, SBF BDSRaw' },
};

const P_CODE =
  'It is the P code, which differs from the civil code by up to a few metres for each satellite.';
const STAND_IN_CAVEATS: Partial<Record<System, string>> = {
  G: `${P_CODE} The standard is about C/A.`,
  R: `${P_CODE} The standard is about the civil code.`,
  C: 'BeiDou has no such code, and gpsrinex gives B1I that label.',
};

interface Watch {
  hasRanged: boolean;
  /** Since when its system has been measured in vain, and with what at last. */
  idle: {
    readonly since: GpsTime;
    readonly until: GpsTime;
    /** How many of its satellites had an ephemeris. */
    readonly served: number;
    readonly measurements: readonly Measurement[];
  } | null;
  standIn: string | null;
  advised: string | null;
}

/** Says why a service is not assessed though its system is measured, and when it is assessed on another code. */
export class ServiceCheck {
  readonly #emit: Emit<Advice>;
  readonly #dataSets: DataSets;
  readonly #watches = new Map<Service, Watch>();

  constructor(dataSets: DataSets, emit: Emit<Advice>) {
    this.#dataSets = dataSets;
    this.#emit = emit;
  }

  /** `hasNavigation`: some navigation data has come. Without any, one piece of advice speaks for all services. */
  add(
    services: readonly TrackedService[],
    measurements: readonly Measurement[],
    second: GpsTime,
    hasNavigation: boolean,
  ): void {
    for (const { service, tracks } of services) {
      const watch = entryOf(this.#watches, service, () => ({
        hasRanged: false,
        idle: null,
        standIn: null,
        advised: null,
      }));
      const served = tracks.reduce((count, { ephemeris }) => count + Number(ephemeris !== null), 0);
      // Few tracks mean a blocked sky, unless it is only the newer signal that the others lack.
      const inSky =
        service.message === 'gps-cnav'
          ? measurementsOf(service.signals[0], measurements).size
          : tracks.length;
      if (served > 0 && (served >= LEAST_FOR_POSITION || inSky < LEAST_FOR_POSITION)) {
        [watch.hasRanged, watch.idle] = [true, null];
        this.#advise(service, watch, null, second);
        if (watch.standIn === null) this.#noteStandIn(service, watch, measurements, second);
      } else if (measurements.some(({ satellite }) => satellite[0] === service.system)) {
        const since = Math.min(watch.idle?.since ?? second, second) as GpsTime;
        watch.idle = { since, until: second, measurements, served };
        if (second - since < PATIENCE_S || watch.advised !== null) continue;
        const mayYetCome = !watch.hasRanged && second - since <= FIRST_EPHEMERIS_PATIENCE_S;
        if (!mayYetCome || !isMeasured(service, measurements)) this.#explain(service, watch, hasNavigation);
      }
    }
  }

  /** An input may end before patience does. */
  end(hasNavigation: boolean): void {
    // The last epoch may be a poor one, so what has been said stands.
    for (const [service, watch] of this.#watches)
      if (!watch.hasRanged && watch.advised === null) this.#explain(service, watch, hasNavigation);
  }

  #explain(service: Service, watch: Watch, hasNavigation: boolean): void {
    if (!watch.idle) return;
    const { since, until, measurements, served } = watch.idle;
    const isTracked = isMeasured(service, measurements);
    if (isTracked && !hasNavigation) return;
    const { name, carriers, caveat } = MESSAGES[service.message];
    const lack =
      served > 0
        ? `a position needs four satellites with a current ${name} ephemeris, and it has ${served}`
        : `there is no current ${name} ephemeris of its satellites`;
    const cause =
      served > 0 && served === pairedIn(service, measurements)
        ? `a position needs four satellites with both signals, and it has ${served}. The older satellites do not send ${nameOf(service.signals[1] ?? service.signals[0])}.`
        : isTracked
          ? `${lack}. Turn on ${carriers} or UBX-RXM-SFRBX, or give --navigation a source that is sending them; for a replay, add a RINEX navigation file that has them.${caveat ? ` ${caveat}` : ''}`
          : `that needs ${service.signals.map(describeSignal).join(' and ')}, and the input has ${codesOf(service.system, measurements)}.`;
    const others = Object.values(SERVICES).filter(
      (other) =>
        other.system === service.system &&
        other.message !== (isTracked ? service.message : null) &&
        isMeasured(other, measurements) &&
        measurements.some(({ satellite }) => this.#dataSets.current(other.message, satellite, until)),
    );
    const offer =
      others.length > 0
        ? ` What it has serves for ${others.map(({ name }) => name).join(', ')}: see --services.`
        : '';
    const message = `${SYSTEM_NAMES[service.system]} is measured, but ${service.name} is not assessed: ${cause}${offer}`;
    this.#advise(service, watch, message, since);
  }

  #advise({ name }: Service, watch: Watch, message: string | null, since: GpsTime): void {
    if (message === watch.advised) return;
    watch.advised = message;
    this.#emit({ type: 'advice', topic: `unassessed-${name}`, message, noteFrom: since });
  }

  #noteStandIn(
    { name, system, signals: [signal] }: Service,
    watch: Watch,
    measurements: readonly Measurement[],
    second: GpsTime,
  ): void {
    if (
      !signal.standIns ||
      measurements.some(({ satellite, code }) => satellite[0] === system && signal.codes.includes(code))
    )
      return;
    const [used] = measurementsOf(signal, measurements).values();
    if (!used) return;
    watch.standIn = used.code;
    const message = `${name} is assessed on code ${used.code} wherever no ${SYSTEM_NAMES[system]} satellite has ${signal.codes[0]}. ${STAND_IN_CAVEATS[system]}`;
    this.#emit({ type: 'advice', topic: `stand-in-${name}`, message, noteFrom: second });
  }
}

const isMeasured = (service: Service, measurements: readonly Measurement[]): boolean =>
  pairedIn(service, measurements) > 0;

/** How many satellites have all of its signals. */
function pairedIn(
  { signals: [first, second = first] }: Service,
  measurements: readonly Measurement[],
): number {
  const partners = measurementsOf(second, measurements);
  return [...measurementsOf(first, measurements).keys()].filter((satellite) => partners.has(satellite))
    .length;
}

const nameOf = (signal: Signal): string | undefined =>
  Object.entries(SIGNALS).find(([, one]) => one === signal)?.[0];

const describeSignal = (signal: Signal): string => `${nameOf(signal)} (code ${signal.codes.join(', ')})`;

function codesOf(system: System, measurements: readonly Measurement[]): string {
  const codes = new Set(measurements.flatMap(({ satellite, code }) => (satellite[0] === system ? code : [])));
  return `code ${[...codes].sort().join(', ')}`;
}
