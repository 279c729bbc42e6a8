import { aligned, isOutlier, type OrbitError, OUTLIER_M } from '../../figures/orbit-error.ts';
import type { Sp3File } from '../../formats/sp3.ts';
import { formatGpsAsUtc, type UtcDay, utcDayOf } from '../../gnss/leap-seconds.ts';
import { entryOf } from '../../gnss/maps.ts';
import { sunPositionM } from '../../gnss/orbits/sun-moon.ts';
import { type Satellite, SYSTEM_NAMES, SYSTEMS, type System, systemOf } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime, HOUR_S, later } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import type { Antennas } from './antennas.ts';
import { BroadcastOrbits, type DataSet, type Message } from './broadcast.ts';
import { Consistency } from './consistency.ts';
import { rawError } from './errors.ts';
import { GostEvidence } from './gost.ts';
import { Outliers } from './outliers.ts';
import { PreciseOrbits } from './precise.ts';
import type { FiguresByName, OrbitReport } from './report.ts';
import { ErrorTally, figuresOf } from './tally.ts';
import { type HeardOffset, UtcOffsets } from './utc-offsets.ts';

export interface ComparisonSettings {
  readonly stepS: number;
  readonly messages: Readonly<Record<System, Message>>;
  readonly antennas: Antennas;
  /** Told each system's errors at each epoch, in order of time, without those of misfiled records. */
  readonly onEpoch?: (system: System, time: GpsTime, errors: readonly OrbitError[]) => void;
}

type Tallies = Map<string, ErrorTally>;

const count = (tallies: Tallies, name: string, error: OrbitError): void =>
  entryOf(tallies, name, () => new ErrorTally()).add(error);

/** Compares the orbits that it holds, a day at a time, and keeps only the sums. */
export class Comparison {
  readonly broadcast = new BroadcastOrbits();
  readonly precise = new PreciseOrbits();
  readonly utcOffsets = new UtcOffsets();
  readonly #settings: ComparisonSettings;
  readonly #outliers = new Outliers();
  readonly #consistency = new Consistency(this.broadcast, this.#outliers);
  readonly #gost = new GostEvidence();
  readonly #systems: Tallies = new Map();
  readonly #types: Tallies = new Map();
  readonly #satellites: Tallies = new Map();
  readonly #days: { day: string; systems: FiguresByName }[] = [];
  /** The days of errors that came an epoch at a time. Systems pass midnight in no set order. */
  readonly #openDays = new Map<string, Tallies>();
  readonly #leftOut = { unhealthy: 0, noDataSet: 0 };
  #misfiled = 0;
  #from: GpsTime | null = null;
  #to: GpsTime | null = null;

  constructor(settings: ComparisonSettings) {
    this.#settings = settings;
  }

  addDay(day: UtcDay): void {
    const { stepS } = this.#settings;
    const today: Tallies = new Map();
    for (
      let time = (Math.ceil(day.start / stepS) * stepS) as GpsTime;
      time < day.end;
      time = later(time, stepS)
    ) {
      this.#consistency.addCnav(time, stepS);
      for (const system of SYSTEMS) {
        const errors = this.#errorsAt(system, time);
        const genuine = errors.filter(({ satellite }) => !this.#isMisfiled(satellite, time));
        this.#misfiled += errors.length - genuine.length;
        if (genuine.length > 0) this.#settings.onEpoch?.(system, time, genuine);
        if (system === 'R') this.#gost.addEpoch(genuine);
        for (const error of errors) {
          count(today, system, error);
          this.#add(error, time, stepS);
        }
      }
    }
    this.#consistency.addClosures(day);
    if (today.size > 0) this.#days.push({ day: day.name, systems: figuresOf(today) });
  }

  /** Errors that were found elsewhere. Outliers within `reachS` of each other are one run. */
  addEpoch(system: System, time: GpsTime, errors: readonly OrbitError[], reachS: number): void {
    for (const error of errors) {
      count(
        entryOf(this.#openDays, utcDayOf(time).name, () => new Map()),
        system,
        error,
      );
      this.#add(error, time, reachS);
    }
  }

  report(): OrbitReport {
    const systems = figuresOf(this.#systems);
    const { listed, unlisted } = this.#outliers;
    const notes = SYSTEMS.flatMap((system) => {
      const { withoutAntennaOffset = 0, samples = 0 } = systems[system] ?? {};
      if (withoutAntennaOffset === 0) return [];
      return `${SYSTEM_NAMES[system]}: ${withoutAntennaOffset} of ${samples} samples have no ANTEX offset, so the radial, 3D and SISRE figures include the antenna's offset.`;
    });
    if (this.#from === null)
      notes.push('No SP3 file was given, so broadcast data is checked only against itself.');
    if (this.#misfiled > 0)
      notes.push(
        `${this.#misfiled} of the samples over 100 m come from records that hold another satellite's orbit. They are a fault of the file, and enter no verdict.`,
      );
    if (unlisted > 0) notes.push(`${unlisted} more samples over 100 m are counted, but the list is full.`);
    return {
      from: this.#from && formatGpsAsUtc(this.#from),
      to: this.#to && formatGpsAsUtc(this.#to),
      step: this.#settings.stepS,
      systems,
      orbitTypes: figuresOf(this.#types),
      satellites: figuresOf(this.#satellites),
      days: [...this.#days, ...[...this.#openDays].map(([day, all]) => ({ day, systems: figuresOf(all) }))],
      outliers: listed.toSorted((a, b) => Date.parse(a.from) - Date.parse(b.from)),
      verdicts: this.#gost.verdicts(this.#settings.stepS),
      utcOffsets: this.utcOffsets.figures(),
      ...this.#consistency.figures(),
      leftOut: { duplicates: this.broadcast.duplicates, ...this.#leftOut },
      notes,
    };
  }

  #isMisfiled(satellite: Satellite, time: GpsTime): boolean {
    const message = this.#settings.messages[systemOf(satellite)];
    return this.broadcast.current(message, satellite, time)?.isMisfiled === true;
  }

  #errorsAt(system: System, time: GpsTime): OrbitError[] {
    const { messages, antennas } = this.#settings;
    let sunM: Vector | undefined;
    const errors: OrbitError[] = [];
    for (const satellite of this.precise.satellites()) {
      const state = systemOf(satellite) === system && this.precise.stateAt(satellite, time);
      if (!state) continue;
      sunM ??= sunPositionM(time);
      const set = this.broadcast.current(messages[system], satellite, time);
      if (set?.healthy) errors.push(rawError(set.ephemeris, state, time, antennas, sunM));
      else this.#leftOut[set ? 'unhealthy' : 'noDataSet']++;
    }
    return errors.length > 0 ? aligned(errors) : errors;
  }

  #add(error: OrbitError, time: GpsTime, stepS: number): void {
    const { satellite, type, distanceM, clockM } = error;
    this.#from = Math.min(time, this.#from ?? time) as GpsTime;
    this.#to = Math.max(time, this.#to ?? time) as GpsTime;
    count(this.#systems, systemOf(satellite), error);
    count(this.#types, `${systemOf(satellite)}-${type}`, error);
    count(this.#satellites, satellite, error);
    if (!isOutlier(error)) return;
    if (distanceM <= OUTLIER_M) this.#outliers.add(satellite, 'clock', time, clockM ?? 0, stepS);
    else this.#outliers.add(satellite, 'orbit', time, distanceM, stepS);
  }
}

export interface OrbitData {
  readonly dataSets?: readonly DataSet[];
  readonly offsets?: readonly HeardOffset[];
  readonly precise?: Sp3File;
}

/** A file, or a day of a database, that is read only when its turn comes. */
export interface OrbitInput {
  /** Its data begins no earlier. */
  readonly start: GpsTime;
  read(): Promise<OrbitData>;
}

/** Neither a data set nor an interpolation reaches further than this. */
const REACH_S = 6 * HOUR_S;

/** Walks through the days, holding only the inputs that are near the current one. */
export async function compareOrbits(
  inputs: readonly OrbitInput[],
  settings: ComparisonSettings,
  onProgress: (share: number) => void = () => {},
): Promise<OrbitReport> {
  const comparison = new Comparison(settings);
  const { broadcast, precise, utcOffsets } = comparison;
  const waiting = inputs.toSorted((a, b) => a.start - b.start);
  const nextFrom = (time: GpsTime): GpsTime => {
    const nextInput = Math.max(time, (waiting[0]?.start ?? Infinity) - DAY_S);
    return Math.min(nextInput, broadcast.nextTime(time), precise.nextTime(time)) as GpsTime;
  };
  for (let time = nextFrom(0 as GpsTime); Number.isFinite(time); ) {
    const day = utcDayOf(time);
    while (waiting[0] && waiting[0].start < day.end + REACH_S) {
      const data = await waiting[0].read();
      waiting.shift();
      for (const set of data.dataSets ?? []) broadcast.add(set);
      for (const offset of data.offsets ?? []) utcOffsets.add(offset);
      if (data.precise) precise.add(data.precise);
      onProgress(1 - waiting.length / inputs.length);
    }
    comparison.addDay(day);
    broadcast.forgetBefore(later(day.end, -REACH_S));
    precise.forgetBefore(later(day.end, -REACH_S));
    time = nextFrom(day.end);
  }
  return comparison.report();
}
