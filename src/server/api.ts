import type { EastNorth } from '../figures/history.ts';
import type { Counters, SecondCounts } from '../figures/seconds.ts';
import type { DayVerdict } from '../figures/verdicts/verdict.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { ServiceName } from '../standards/services.ts';
import type { EpochMessage, Freshness } from './messages.ts';

// What the routes under /api answer, besides the report. Units are as in the WebSocket's messages.

/** The last epoch. Before the first, `services` is empty and the epoch's other fields are absent. */
export interface LiveAnswer
  extends Freshness,
    Pick<EpochMessage, 'type' | 'services'>,
    Partial<Omit<EpochMessage, 'type' | 'services' | 'time'>> {}

export interface HealthAnswer {
  readonly ok: boolean;
  /** Why not. */
  readonly reason: string | null;
}

/** One UTC day's seconds, in steps from midnight up to its last sample. */
export interface StripAnswer {
  readonly from: string | null;
  readonly step: number;
  readonly services: Partial<Record<ServiceName, (SecondCounts & { local: number })[]>>;
}

type Column = (number | null)[];

/** Stored seconds in buckets of `step` seconds, each with its extremes. */
export interface HistoryAnswer
  extends Record<'horizontalMax' | `${'east' | 'north' | 'up'}${'Min' | 'Max'}`, Column> {
  readonly service: ServiceName;
  readonly from: string | null;
  readonly to: string | null;
  readonly step: number;
  /** The start of each bucket, in POSIX seconds. */
  readonly time: number[];
  /** Range errors of healthy satellites, in the seconds without a local cause. */
  readonly satellites: Partial<Record<Satellite, { min: Column; max: Column }>>;
  /** How many seconds of each bucket had a local cause. */
  readonly local: number[];
  /** Range errors in those seconds, for which no satellite answers. */
  readonly localSatellites: Partial<Record<Satellite, { min: Column; max: Column }>>;
  /** Each bucket's seconds by class. */
  readonly seconds: Record<keyof SecondCounts, number[]>;
  /** C/N₀ in dB-Hz, of every satellite with a range, in all seconds. */
  readonly cn0: Partial<Record<Satellite, { min: Column; mean: Column; max: Column }>>;
  readonly scatter: readonly EastNorth[];
}

/** Without local causes. */
export interface DayAnswer {
  readonly day: string;
  readonly services: Partial<
    Record<ServiceName, Omit<Counters, 'seconds'> & Record<'horizontal95' | 'vertical95', number | null>>
  >;
  readonly verdicts: readonly DayVerdict[];
}
