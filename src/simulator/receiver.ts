import { zenithTroposphereM } from '../gnss/atmosphere/troposphere.ts';
import { displaced, isOnEarth, type Place, placeAt, toLocal } from '../gnss/geodesy.ts';
import { InputError } from '../gnss/input-error.ts';
import type { LeapSeconds } from '../gnss/leap-seconds.ts';
import { solve } from '../gnss/least-squares.ts';
import { SYSTEMS, type System } from '../gnss/satellite.ts';
import { DAY_S, dayOfYear, type GpsTime, later, WEEK_S } from '../gnss/time.ts';
import { type Route, Trajectory } from '../gnss/trajectory.ts';
import { add, scale, type Vector } from '../gnss/vector.ts';
import type { CnavSignal } from '../navigation/gps/cnav/messages.ts';
import type { Page } from '../navigation/page.ts';
import type { Fix } from '../protocols/events.ts';
import type { SystemModel } from './constellation.ts';
import { calendarOf } from './faults/calendar.ts';
import { activeAt, type Fault, sumAt, Timeline } from './faults/fault.ts';
import { fleetOf, type Path } from './fleet.ts';
import { gpsModelWith } from './gps/cnav.ts';
import { Ionosphere } from './ionosphere.ts';
import { MODELS } from './models.ts';
import type { Second } from './output/second.ts';
import { writeUbx } from './output/ubx.ts';
import { Random, type Wave, wave } from './random.ts';
import { RATE_STEP_S, type Tick, type Tracked, Tracker } from './tracker.ts';
import { Transmitter } from './transmitter.ts';

export interface VirtualReceiverOptions {
  readonly siteM: Vector;
  /** It flies this, and not stands at the site. */
  readonly route?: Route;
  /** Epochs a second: 1 if left out. It must divide 1,000. */
  readonly rate?: number;
  /** The first epoch, rounded to a whole second. */
  readonly start: GpsTime;
  readonly seed: number;
  /** The first second also carries the pages sent before it: data sets, ionosphere and the whole almanac. */
  readonly warmStart?: boolean;
  /** Its clock keeps GPS time exactly. */
  readonly referenceClock?: boolean;
  readonly systems?: readonly System[];
  /** In place of the nominal constellations. */
  readonly paths?: readonly Path[];
  /** How many it tracks of each satellite: 2 if left out. Only Galileo and BeiDou have a third. */
  readonly frequencies?: number;
  /** The signals that it tracks of GPS beside L1 C/A, whatever `frequencies` says, with their CNAV messages. */
  readonly cnav?: readonly CnavSignal[];
  /** Factors on the usual noise, and on the delays of a quiet day. */
  readonly noise?: number;
  readonly ionosphere?: number;
  readonly troposphere?: number;
  readonly faults?: readonly Fault[];
}

interface Surroundings {
  readonly place: Place;
  readonly zenithTroposphereM: number;
  readonly ionosphere: Ionosphere;
}

/** RXM-RAWX counts weeks in 16 bits, and week 0 means that the time is not known. */
const WEEKS = { first: 1, end: 2 ** 16 } as const;

/** The receiver's own fix is what the faults make of the site, with this much noise. */
const FIX_NOISE_M = 0.4;

/** A receiver at rest or on a trajectory. The same options give the same bytes. */
export class VirtualReceiver {
  readonly start: GpsTime;
  readonly timeline: Timeline;
  readonly #options: VirtualReceiverOptions;
  readonly leapSeconds: LeapSeconds;
  readonly #place: Place;
  readonly #trajectory: Trajectory | undefined;
  readonly #atSite: Surroundings;
  readonly #systems: readonly { model: SystemModel; trackers: readonly Tracker[] }[];
  readonly #random: Random;
  readonly #clockS: Wave;
  /** Those whose pages it was reading at the last epoch. */
  #reading: Transmitter[] = [];
  #time: GpsTime;
  /** How many epochs of that second have passed. */
  #epochs = 0;

  constructor(options: VirtualReceiverOptions) {
    const { siteM, seed, systems = SYSTEMS, faults = [], paths } = options;
    const { cnav = [], frequencies = 2 } = options;
    if (!options.route && !isOnEarth(siteM))
      throw new InputError("The virtual receiver's site is not on the Earth's surface.");
    if (!(options.start >= WEEKS.first * WEEK_S && options.start < WEEKS.end * WEEK_S)) {
      throw new InputError("The virtual receiver's start must be a date from 1980-01-13 to the year 3235.");
    }
    const { start, leapSeconds } = calendarOf(Math.round(options.start) as GpsTime, faults);
    const timeline = new Timeline(faults, start);
    [this.start, this.#time, this.timeline, this.leapSeconds] = [start, start, timeline, leapSeconds];
    this.#options = options;
    this.#place = placeAt(siteM);
    this.#random = new Random(seed, 'receiver');
    this.#clockS = wave(this.#random, options.referenceClock ? 0 : 4e-4, 2 * DAY_S);
    this.#atSite = this.#surroundings(this.#place);
    this.#trajectory = options.route && new Trajectory(options.route, start);
    this.#systems = systems.map((system) => {
      const hasCnav = system === 'G' && cnav.length > 0;
      const model: SystemModel = hasCnav ? gpsModelWith(cnav) : MODELS[system];
      const fleet = fleetOf(system, seed, { paths, timeline, leapSeconds });
      const tracked = hasCnav ? model.bands.length : frequencies;
      const trackers = [...fleet.spacecraft.values()].map(
        (craft) => new Tracker(new Transmitter(model, fleet, craft, seed), tracked, timeline, seed),
      );
      return { model, trackers };
    });
  }

  /** Every satellite, in view or not. */
  get transmitters(): Transmitter[] {
    return this.#systems.flatMap(({ trackers }) => trackers.map(({ transmitter }) => transmitter));
  }

  /** The next epoch, as UBX. */
  next(): Uint8Array {
    return writeUbx(this.step());
  }

  step(): Second {
    const tick = this.#tick();
    const { time } = tick;
    const { warmStart } = this.#options;
    const tracked: Tracked[] = [];
    const remembered: Page[] = [];
    const reading: Transmitter[] = [];
    for (const { model, trackers } of this.#systems) {
      const inView: Transmitter[] = [];
      for (const tracker of trackers) {
        const heard = tracker.track(tick);
        if (!heard) continue;
        tracked.push(heard);
        inView.push(tracker.transmitter);
        const { lockedS } = heard.signals[0];
        const isLockedSinceWarmStart = warmStart && lockedS === time - this.start;
        if (lockedS >= model.pageS || isLockedSinceWarmStart) reading.push(tracker.transmitter);
      }
      if (warmStart && time === this.start) remembered.push(...pastPages(model, inView, time));
    }
    this.#reading = reading;
    const fix = this.#fix(tick, tracked);
    return {
      time,
      leapSeconds: this.leapSeconds,
      siteM: (this.#trajectory ? tick.place : this.#place).ecefM,
      velocityMPerS: tick.velocityMPerS,
      fix,
      tracked,
      remembered,
      pages: Number.isInteger(time) ? reading.flatMap((transmitter) => transmitter.pagesEndingAt(time)) : [],
      jammingDb: tick.jammingDb,
    };
  }

  /**
   * Lets seconds pass with no epoch, as a receiver does that logs slowly. It keeps lock, and gives the pages of
   * those seconds, which are made only if they are read.
   */
  skip(seconds: number): Iterable<Page> {
    const from = this.#time;
    this.#time = later(from, seconds);
    return pagesOver(this.#reading, from, seconds);
  }

  #surroundings(place: Place): Surroundings {
    const { ionosphere = 1, troposphere = 1 } = this.#options;
    const storms = this.timeline.of('ionospheric-storm');
    return {
      place,
      // The troposphere keeps the season of the start, so it never steps at midnight.
      zenithTroposphereM: troposphere * zenithTroposphereM(place, dayOfYear(this.start)),
      ionosphere: new Ionosphere(place, this.start, ionosphere, storms, this.#place),
    };
  }

  #tick(): Tick {
    const { rate = 1 } = this.#options;
    const time = later(this.#time, this.#epochs / rate);
    this.#epochs = (this.#epochs + 1) % rate;
    if (this.#epochs === 0) this.#time = later(this.#time, 1);
    const { timeline } = this;
    const offsetM = activeAt(timeline.of('spoofing'), time)?.offset;
    const biasS =
      this.#clockS.at(time) +
      1e-3 * sumAt(timeline.of('receiver-clock-step'), time, ({ milliseconds }) => milliseconds);
    const motion = this.#trajectory?.at(time, -biasS);
    const { place, zenithTroposphereM, ionosphere } = motion
      ? this.#surroundings(placeAt(motion.ecefM))
      : this.#atSite;
    return {
      time,
      biasS,
      driftSPerS: this.#clockS.ratePerS(time),
      place: offsetM ? placeAt(displaced(place, offsetM)) : place,
      velocityMPerS: motion && toLocal(place, motion.velocityMPerS),
      zenithTroposphereM,
      ionosphere: [ionosphere.at(time), ionosphere.at(time, RATE_STEP_S)],
      jammingDb: sumAt(timeline.of('jamming'), time, ({ db }) => db),
      noise: this.#options.noise ?? 1,
    };
  }

  #fix({ time, place, noise, biasS, velocityMPerS = [0, 0, 0] }: Tick, tracked: readonly Tracked[]): Fix {
    const used = tracked.filter(({ flag }) => flag === null);
    const solution = solve(
      used.map(({ direction, faultM }) => ({ lineOfSight: direction.lineOfSight, residualM: faultM })),
    );
    const jitter = (): number => this.#random.noise(noise * FIX_NOISE_M);
    // The measurements are of the time tag, and the fix is of the true time that it names.
    const offsetM = solution && add(solution.offsetM, scale(velocityMPerS, biasS));
    const ecefM = offsetM && displaced(place, add(offsetM, [jitter(), jitter(), 2 * jitter()]));
    return { type: 'fix', time, ecefM, satellites: used.length, pdop: solution?.pdop ?? null };
  }
}

function* pagesOver(transmitters: readonly Transmitter[], from: GpsTime, seconds: number): Generator<Page> {
  for (let second = 0; second < seconds; second++) {
    for (const transmitter of transmitters) yield* transmitter.pagesEndingAt(later(from, second));
  }
}

/** The latest data set of each satellite in view, and the whole almanac from the first sound one. */
function* pastPages(
  { dataSetS, almanacS }: SystemModel,
  inView: readonly Transmitter[],
  time: GpsTime,
): Generator<Page> {
  // Two rounds hold a whole set even where a new one has just gone on the air.
  const recentS = 2 * dataSetS;
  const sound = inView.filter(({ craft }) => craft.flagAt(later(time, -1)) === null).slice(0, 1);
  for (let agoS = almanacS + recentS; agoS > 0; agoS--) {
    for (const transmitter of agoS <= recentS ? inView : sound)
      yield* transmitter.pagesEndingAt(later(time, -agoS));
  }
}
