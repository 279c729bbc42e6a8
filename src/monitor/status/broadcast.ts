import { KNOWN_LEAP_SECONDS, type LeapSeconds, withLeapSecond } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import type { Ephemeris, Orbit } from '../../gnss/orbits/ephemeris.ts';
import { type Satellite, type System, systemOf } from '../../gnss/satellite.ts';
import { type GpsTime, HOUR_S } from '../../gnss/time.ts';
import type { AlmanacHealth, HealthReport, Ionosphere, TimeOffset } from '../../navigation/data.ts';
import { isWarned } from '../../navigation/data.ts';
import { HeldIonosphere } from '../../navigation/held-ionosphere.ts';
import type { ReceiverEvent, Relayable } from '../../protocols/events.ts';
import type { Service } from '../../standards/services.ts';
import { DataSets } from './data-sets.ts';
import { L5Health } from './l5-health.ts';
import { OrbitCatalogue } from './orbit-catalogue.ts';
import { SlowMessages } from './slow-messages.ts';
import { markedAsRelayed, StatusBoard } from './status-board.ts';

/** They wait for a time to be dated by, which a receiver without measurements never gives. */
const MOST_NEW_SETS = 1_000;

/** A little more than the time in which every satellite sends each entry once. */
const ALMANAC_CYCLE_S: Record<System, number> = { G: 780, E: 0, R: 160, C: 2_200 };

/** The station's own flags outrank a second source's for this long: a navigation file repeats GPS's every 2 h. */
const OWN_FLAGS_S = 2.5 * HOUR_S;

/** A reason says so where it is only the almanac's. */
const named = (report: HealthReport | AlmanacHealth): HealthReport | AlmanacHealth =>
  report.type === 'almanac-health' && report.reason?.startsWith('almanac') === false
    ? { ...report, reason: `almanac ${report.reason}` }
    : report;

/** Everything that the satellites have said. Of an earlier run only the slow messages are used. */
export class Broadcast {
  readonly statuses = new StatusBoard();
  readonly dataSets = new DataSets();
  readonly l5: L5Health;
  readonly orbits = new OrbitCatalogue();
  readonly ionosphere: Partial<Record<System, Ionosphere>> = {};
  readonly utcOffsets: Partial<Record<System, TimeOffset>> = {};
  readonly slowMessages = new SlowMessages((event, at) => this.#recall(event, at));
  leapSeconds: LeapSeconds = KNOWN_LEAP_SECONDS;
  readonly #held = new Map<System, HeldIonosphere>();
  readonly #news = new Set<Satellite>();
  readonly #newSets: Ephemeris[] = [];
  readonly #warnedAt = new Map<Satellite, GpsTime>();
  readonly #sound = new Map<Service, { orbits: readonly Orbit[]; satellites: Set<Satellite> }>();
  readonly #flagsHeardAt = new Map<string, GpsTime | null>();
  #turn = 0;

  constructor(assessL5 = false) {
    this.l5 = new L5Health(assessL5);
  }

  add(event: ReceiverEvent, now: GpsTime | null): void {
    this.#turn++;
    switch (event.type) {
      case 'health':
        this.#flagsHeardAt.set(event.satellite + event.flags, now);
        this.#addStatus(this.l5.read(event));
        break;
      case 'almanac-health':
        if (this.#isDisputed(event, now)) return;
        this.#addStatus(named(event));
        break;
      case 'ephemeris':
        if (this.dataSets.add(event.ephemeris, now, this.#turn)) this.#addNewSet(event.ephemeris, now);
        break;
      case 'relayed':
        this.#addRelayed(event.data, now);
        break;
      case 'orbit-archive':
        for (const ephemeris of event.ephemerides) this.orbits.addEphemeris(ephemeris);
        break;
      case 'almanac':
        this.orbits.addAlmanac(event.almanac.satellite, event.almanac);
        break;
      case 'almanac-vacancy':
        this.orbits.addAlmanac(event.satellite, null);
        break;
      case 'ionosphere':
        this.ionosphere[event.system] = entryOf(this.#held, event.system, () => new HeldIonosphere()).hear(
          event,
          now,
        );
        break;
      case 'time-offset':
        if (event.against === 'UTC') this.utcOffsets[event.system] = event;
        break;
      case 'leap-second':
        this.leapSeconds = withLeapSecond(this.leapSeconds, { from: event.from, offsetS: event.offsetS });
        break;
    }
    this.slowMessages.add(
      event.type === 'ionosphere' ? (this.ionosphere[event.system] ?? event) : event,
      now,
    );
  }

  /** An earlier run's coefficients serve only until any are heard or relayed. */
  #recall(event: ReceiverEvent, at: GpsTime): void {
    if (event.type === 'ionosphere') {
      this.ionosphere[event.system] ??= event;
      this.slowMessages.add(event, at);
    } else {
      this.add(event, at);
    }
  }

  /** Whatever the station hears itself outranks this. */
  #addRelayed(data: Relayable, now: GpsTime | null): void {
    if (data.type === 'ephemeris') {
      if (this.dataSets.addRelayed(data.ephemeris, this.#turn)) this.#addNewSet(data.ephemeris, now);
    } else if (data.type === 'ionosphere') {
      if (!this.#held.has(data.system)) this.ionosphere[data.system] = data;
    } else {
      const key = data.satellite + data.flags;
      // What was heard before the first epoch has no time yet.
      if (this.#flagsHeardAt.get(key) === null) this.#flagsHeardAt.set(key, now);
      const heardAt = this.#flagsHeardAt.get(key);
      if (heardAt === undefined || Math.abs((now ?? 0) - (heardAt ?? 0)) > OWN_FLAGS_S)
        this.#addStatus(markedAsRelayed(this.l5.read(data)));
    }
  }

  #addStatus(report: HealthReport | AlmanacHealth): void {
    if (!this.statuses.add(report, this.#turn)) return;
    this.#news.add(report.satellite);
    this.#sound.clear();
  }

  #addNewSet(ephemeris: Ephemeris, now: GpsTime | null): void {
    if (this.#newSets.push(ephemeris) > MOST_NEW_SETS) this.#newSets.shift();
    this.orbits.addEphemeris(ephemeris);
    this.orbits.prune(now ?? ephemeris.toe);
  }

  /** Satellites carry almanacs of different ages, so a warning stands until none has repeated it for a while. */
  #isDisputed({ satellite, status }: AlmanacHealth, now: GpsTime | null): boolean {
    if (now === null) return false;
    if (status !== 'healthy') this.#warnedAt.set(satellite, now);
    return (
      status === 'healthy' &&
      Math.abs(now - (this.#warnedAt.get(satellite) ?? 0)) < ALMANAC_CYCLE_S[systemOf(satellite)]
    );
  }

  /** Those of the whole constellation that no flag warns against. Null until the whole is known. */
  soundOnes(service: Service, time: GpsTime): ReadonlySet<Satellite> | null {
    // Which of the unheard satellites send L2C or L5 is not known.
    if (service.message === 'gps-cnav') return null;
    const orbits = this.orbits.constellation(service.system, time);
    if (!orbits) return null;
    const known = this.#sound.get(service);
    if (known?.orbits === orbits) return known.satellites;
    const satellites = new Set(
      orbits
        .map(({ satellite }) => satellite)
        .filter((one) => !isWarned(this.statuses.healthOf(service, one))),
    );
    this.#sound.set(service, { orbits, satellites });
    return satellites;
  }

  takeNewSets(): Ephemeris[] {
    return this.#newSets.splice(0);
  }

  /** The satellites whose flags changed since the last call. */
  takeNews(): Satellite[] {
    const news = [...this.#news];
    this.#news.clear();
    return news;
  }
}
