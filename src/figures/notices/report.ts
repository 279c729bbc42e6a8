import type { OutageKind } from '../../formats/notices/notice.ts';
import type { Satellite, System } from '../../gnss/satellite.ts';
import type { OutageState } from './outages.ts';

/** What the notices say of an event. `not-covered`: none announces it, but one that does may be missing. */
export type Announcement = 'announced' | 'unannounced' | 'not-covered';

/** A satellite's event has these where notices were given. */
export interface EventNotice {
  /** The number of the notice that announced it. */
  readonly notice: string | null;
  /** Null for an event with a local cause. */
  readonly announcement: Announcement | null;
  /** Seconds from the first notice to the outage's start, negative if it came after. Null where not known. */
  readonly leadTime: number | null;
}

/** `missed`: tracked as healthy during the outage, with no event. `no-data`: no second of it is stored. */
export type Sighting = 'seen' | 'missed' | 'not-tracked' | 'no-data';

export interface OutageReport {
  readonly system: System;
  /** Null for the whole system. */
  readonly satellite: Satellite | null;
  /** `G062` is SVN 62, and `E219` is GSAT0219. */
  readonly vehicle: string | null;
  /** Null for all of them. */
  readonly signals: string | null;
  /** Null where the notice that would tell was not given. So is `start`. */
  readonly kind: OutageKind | null;
  readonly state: OutageState;
  readonly start: string | null;
  readonly end: string | null;
  /** The number that its events carry, and all its notices that were given. */
  readonly notice: string;
  readonly notices: readonly { readonly number: string; readonly type: string }[];
  /** The notice that `issued` and `leadTime` are of, which a given one may only refer to. */
  readonly firstNotice: string;
  readonly issued: string | null;
  readonly leadTime: number | null;
  /** Null for one that was cancelled. */
  readonly sighting: Sighting | null;
  /** How long this station tracked the satellite as healthy during an outage that it `missed`. */
  readonly healthySeconds: number;
}

/** `unannounced` and `unclassified` are flags that this station saw, within and outside the notices' cover. */
export type DownKind = 'planned' | 'unplanned' | 'unannounced' | 'unclassified' | 'notInService';

export interface SatelliteOutages {
  readonly outages: Readonly<Record<DownKind, number>>;
  /** No second is counted twice. */
  readonly seconds: Readonly<Record<DownKind, number>>;
  /** The share of its time in service without an outage. An upper bound, unless its system's `covered` is 1. */
  readonly availability: number | null;
}

export interface SystemNotices {
  /** How many were given, of any date. */
  readonly notices: number;
  /** The share of the period from which no notice is missing, and those parts of it. */
  readonly covered: number;
  readonly covers: readonly { readonly from: string; readonly to: string }[];
  readonly events: Readonly<Record<'announced' | 'unannounced' | 'notCovered', number>>;
}

/** The operators' notices, held against a period. */
export interface NoticesReport {
  readonly from: string;
  readonly to: string;
  /** Only those of which a notice was given. */
  readonly systems: Partial<Record<System, SystemNotices>>;
  /** Those that touch the period, oldest first. */
  readonly outages: readonly OutageReport[];
  readonly satellites: Partial<Record<Satellite, SatelliteOutages>>;
}
