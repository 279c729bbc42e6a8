import type { EventReport } from '../figures/event.ts';
import type { SiteReport, StatusesByService } from '../figures/report.ts';
import type { SkyCell } from '../figures/sky-map.ts';
import type { Traces } from '../figures/traces.ts';
import type { NavigationMessage } from '../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { Health } from '../navigation/data.ts';
import type { ServiceName } from '../standards/services.ts';
import type { LiveService } from './messages.ts';

// What the routes behind the pages of a moment, an event, a satellite and the sky answer.

/** The part of the period asked for that has samples. Null where none has. */
export interface Covered {
  readonly from: string | null;
  readonly to: string | null;
}

/** A stored epoch. It lists only the satellites that had a range, and no data age. */
export interface MomentAnswer {
  /** Null if nothing is stored at all. */
  readonly time: string | null;
  /** The nearest stored epochs before and after this one. */
  readonly previous: string | null;
  readonly next: string | null;
  readonly site: SiteReport | null;
  /** Empty where no sample is stored of that second. */
  readonly services: Partial<
    Record<ServiceName, Pick<LiveService, 'class' | 'local' | 'bestFour' | 'allInView' | 'satellites'>>
  >;
  readonly statuses: StatusesByService;
  /** Those that were open then, as last known. */
  readonly events: readonly EventReport[];
}

export interface TracesAnswer extends Traces, Covered {
  readonly service: ServiceName;
  /** Those with a sample at the start or the end of the period. */
  readonly services: readonly ServiceName[];
  /** The start of each step, in POSIX seconds. */
  readonly time: number[];
  /** Only the first samples of each step were read, and the peaks of range error and C/N₀ come from summaries. */
  readonly thinned: boolean;
  /** How many readings of carrier and gain are stored. Null for a period over 25 h, for which none is read. */
  readonly readings: number | null;
}

export interface DataSetReport {
  /** When it was first heard. */
  readonly time: string;
  readonly message: NavigationMessage;
  readonly toe: string;
  readonly issue: number | null;
  readonly healthy: boolean;
  /** How far it moved the satellite and its clock from the one listed before, where both were valid. */
  readonly orbitJump: number | null;
  readonly clockJump: number | null;
  /** Its other fields, each with its unit in its name. */
  readonly fields: Readonly<Record<string, number>>;
}

export interface SatelliteAnswer {
  readonly satellite: Satellite;
  /** Up to the end of the period. Each list holds the latest 200, oldest first. */
  readonly statuses: readonly (Health & { readonly time: string; readonly service: ServiceName })[];
  /** Of any time. */
  readonly events: readonly EventReport[];
  /** Those heard in the period, with the last before it and the first after it. */
  readonly dataSets: readonly DataSetReport[];
}

export interface SkyAnswer extends Covered {
  /** The width and height of a cell. */
  readonly step: number;
  readonly cells: readonly SkyCell[];
}
