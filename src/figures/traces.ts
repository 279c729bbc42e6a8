import { DEGREE } from '../gnss/constants.ts';
import { entryOf } from '../gnss/maps.ts';
import type { Satellite } from '../gnss/satellite.ts';
import { rounded } from '../gnss/statistics.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { ServiceName } from '../standards/services.ts';
import type { Bucket } from './history.ts';
import type { Sample } from './sample.ts';
import type { Span } from './seconds.ts';

// All that one service measured over a period, as evidence: unlike a history, it leaves nothing out.

/** A value for each step. */
export type Column = (number | null)[];

export interface SatelliteTraces {
  /** The values farthest from zero, whatever the satellite's status. */
  readonly rangeError: Column;
  readonly smoothedError: Column;
  /** The highest detection floor, and the lowest C/N₀. */
  readonly floor: Column;
  readonly cn0: Column;
  readonly elevation: Column;
  /** Its change since the carrier's unbroken arc began, or since the period did. */
  readonly codeLessCarrier: Column;
}

export interface Traces {
  /** In seconds. */
  readonly step: number;
  /** Whether a local cause was at work in each step. */
  readonly local: boolean[];
  readonly satellites: Partial<Record<Satellite, SatelliteTraces>>;
  /** The peaks of the all-in-view position error: horizontal of every service, and up of this one. */
  readonly horizontal: Partial<Record<ServiceName, Column>>;
  readonly up: Column;
  /** The receiver's lowest gain and highest jamming level, as shares of their range. */
  readonly gain: Column;
  readonly jammingLevel: Column;
}

export interface Reading {
  readonly second: GpsTime;
  /** As shares of their range. */
  readonly gain: number | null;
  readonly jammingLevel: number | null;
  /** Code less carrier, whose constant part means nothing. */
  readonly carriers: readonly { satellite: Satellite; differenceM: number; slipped: boolean }[];
}

/** A reflection's cycle and a jammer's rise both take longer. Every second would cost 20 MB a day. */
export const READING_EVERY_S = 5;

/** Over two epochs of the slowest input: the satellite was lost in between. */
const ARC_GAP_S = 75;

/** No reflection reaches two chips. A larger step is a clock's, or a slip that the receiver did not flag. */
const LARGEST_STEP_M = 1_200;

type Choice = (held: number, value: number) => number;

const farther: Choice = (held, value) => (Math.abs(value) > Math.abs(held) ? value : held);

/** Its memory depends on the number of steps alone. */
export class TraceBuilder {
  readonly #start: GpsTime;
  readonly #traces: Traces;
  readonly #satellites = new Map<Satellite, SatelliteTraces>();
  readonly #arcs = new Map<Satellite, { second: GpsTime; firstM: number; lastM: number }>();
  readonly #length: number;

  constructor({ start, end }: Span, stepS: number) {
    this.#start = start;
    this.#length = Math.ceil((end - start) / stepS);
    this.#traces = {
      step: stepS,
      local: Array<boolean>(this.#length).fill(false),
      satellites: {},
      horizontal: {},
      ...this.#columns('up', 'gain', 'jammingLevel'),
    };
  }

  add({ second, durationS, local, ranges, allInView }: Sample): void {
    const put = this.#putter(second, durationS);
    if (local) this.#traces.local.fill(true, ...this.#steps(second, durationS));
    put(this.#traces.up, allInView?.upM ?? null, farther);
    for (const range of ranges) {
      const traces = this.#of(range.satellite);
      put(traces.rangeError, range.errorM, farther);
      put(traces.smoothedError, range.smoothedErrorM, farther);
      put(traces.floor, range.floorM, Math.max);
      put(traces.cn0, range.cn0DbHz, Math.min);
      put(traces.elevation, range.elevationRad / DEGREE, Math.max);
    }
  }

  /** The peaks of a summary, which a thinned reading may have missed. */
  addBucket({ start, end, localS, rangeErrorsM, localRangeErrorsM, cn0 }: Bucket): void {
    const put = this.#putter(start, end - start);
    if (localS > 0) this.#traces.local.fill(true, ...this.#steps(start, end - start));
    for (const errors of [rangeErrorsM, localRangeErrorsM]) {
      for (const [name, extremes] of Object.entries(errors))
        for (const errorM of extremes ?? []) put(this.#of(name as Satellite).rangeError, errorM, farther);
    }
    for (const [name, power] of Object.entries(cn0))
      put(this.#of(name as Satellite).cn0, power?.leastDbHz ?? null, Math.min);
  }

  addPosition(service: ServiceName, second: GpsTime, durationS: number, horizontalM: number): void {
    const column = this.#traces.horizontal[service] ?? this.#columns('horizontal').horizontal;
    this.#traces.horizontal[service] = column;
    this.#putter(second, durationS)(column, horizontalM, Math.max);
  }

  /** In order of time. Each stands for `intervalS`, or until the next reading is due. */
  addReading({ second, gain, jammingLevel, carriers }: Reading, intervalS: number): void {
    const put = this.#putter(second, Math.max(intervalS, READING_EVERY_S - (second % READING_EVERY_S)));
    put(this.#traces.gain, gain, Math.min);
    put(this.#traces.jammingLevel, jammingLevel, Math.max);
    for (const { satellite, differenceM, slipped } of carriers) {
      const arc = this.#arcs.get(satellite);
      const goesOn =
        arc &&
        !slipped &&
        second - arc.second <= ARC_GAP_S &&
        Math.abs(differenceM - arc.lastM) < LARGEST_STEP_M;
      this.#arcs.set(satellite, { second, firstM: goesOn ? arc.firstM : differenceM, lastM: differenceM });
      // An arc's first value is zero by definition, and would pass for agreement.
      const traces = this.#satellites.get(satellite);
      if (goesOn && traces) put(traces.codeLessCarrier, differenceM - arc.firstM, farther);
    }
  }

  traces(): Traces {
    const sorted = [...this.#satellites].sort(([a], [b]) => a.localeCompare(b));
    return { ...this.#traces, satellites: Object.fromEntries(sorted) };
  }

  #of(satellite: Satellite): SatelliteTraces {
    return entryOf(this.#satellites, satellite, () =>
      this.#columns('rangeError', 'smoothedError', 'floor', 'cn0', 'elevation', 'codeLessCarrier'),
    );
  }

  #columns<Name extends string>(...names: Name[]): Record<Name, Column> {
    const entries = names.map((name) => [name, Array<number | null>(this.#length).fill(null)]);
    return Object.fromEntries(entries) as Record<Name, Column>;
  }

  #steps(second: GpsTime, durationS: number): [first: number, end: number] {
    const [offsetS, { step }] = [second - this.#start, this.#traces];
    const end = Math.min(this.#length, Math.ceil((offsetS + durationS) / step));
    return [Math.max(0, Math.floor(offsetS / step)), Math.max(0, end)];
  }

  #putter(
    second: GpsTime,
    durationS: number,
  ): (column: Column, value: number | null, choose: Choice) => void {
    const [first, end] = this.#steps(second, durationS);
    return (column, value, choose) => {
      if (value === null) return;
      const short = rounded(value, 2);
      for (let at = first; at < end; at++) column[at] = choose(column[at] ?? short, short);
    };
  }
}
