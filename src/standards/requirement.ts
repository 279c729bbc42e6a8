import type { ServiceName } from './services.ts';

/** The user's thresholds for the measured method of BD 210009 (5.3 and 5.4). */
export interface Conditions {
  /** The all-in-view PDOP that counts as available; 6 if left out. */
  readonly pdop?: number;
  /** A position is available within `sisre95` times `hdop` horizontally, and times `vdop` vertically. */
  readonly sisre95?: number;
  readonly hdop?: number;
  readonly vdop?: number;
  readonly healthySatellites?: number;
}

/** What a standard can set a limit on, in plain words. */
export const REQUIREMENT_TITLES = {
  coverage: 'Coverage',
  availability: 'Availability',
  availability30Days: 'Availability, 30 days',
  availability60Days: 'Availability, 60 days',
  reliability: 'Reliability',
  reliability365Days: 'Reliability, 365 days',
  horizontal95: 'Horizontal, 95%',
  vertical95: 'Vertical, 95%',
  horizontal9999: 'Horizontal, 99.99%',
  vertical9999: 'Vertical, 99.99%',
  allInViewHorizontal95: 'All-in-view horizontal, 95%',
  allInViewVertical95: 'All-in-view vertical, 95%',
  repeatableHorizontal95: 'Repeatable horizontal, 95%',
  repeatableVertical95: 'Repeatable vertical, 95%',
  timeTransfer95Ns: 'Time against UTC, 95%',
  rangeErrorMax: 'Range error, largest',
  rangeRateMax: 'Range rate error, largest',
  rangeAcceleration95: 'Range acceleration, 95%',
  rangeAccelerationMax: 'Range acceleration, largest',
  satelliteAvailability: 'Satellite availability',
  constellationAvailability: 'Constellation availability',
  pdopAvailability: 'PDOP availability',
  horizontalAvailability: 'Horizontal availability',
  verticalAvailability: 'Vertical availability',
  sisRangeError95: 'Range error of any satellite, 95%',
  sisRangeErrorOverAll95: 'Range error over all satellites, 95%',
  sisRangeErrorRms95: 'RMS range error over all satellites, 95%',
  sisRangeErrorWorstPlace999: 'Range error at the worst place, 99.9%',
  sisRangeReliability: 'Range errors within 30 m',
  sisRangeRate95: 'Range rate error of any satellite, 95%',
  positionAvailability: 'Position within 7.5 m horizontally and 15 m vertically',
} as const;

export type RequirementName = keyof typeof REQUIREMENT_TITLES;

/** A ratio must reach its limit. Anything else must stay within it. */
export type Unit = 'ratio' | 'm' | 'm/s' | 'm/s²' | 'ns';

/** A requirement that a station's record never settles. The operator's notices settle some. */
export interface BeyondReach {
  readonly requirement: string;
  readonly title: string;
  readonly limit: number | null;
  readonly unit: Unit;
  readonly clause: string;
  readonly reason: string;
}

/** The limits that one table or section of a document sets on one service. */
export interface Standard {
  readonly name: StandardName;
  readonly service: ServiceName;
  readonly clause?: string;
  /** Null where the user gave a threshold, but no limit for the share of time within it. */
  readonly limits: { readonly [Name in RequirementName]?: number | null };
  /** The averaging time, where it is not the requirement's usual one. */
  readonly days?: number;
  /** Each day is judged, but one that is over the limit is then held against the average of so many days. */
  readonly failsOverDays?: number;
  readonly conditions?: Conditions;
  /** The limits leave out errors which a station cannot, so that its own measurement never fails them. */
  readonly isSignalInSpace?: boolean;
  readonly remark?: string;
  readonly beyondReach?: readonly BeyondReach[];
  /** Programs may index a day's verdicts, so rows added since the first release come after all the others. */
  readonly isAppended?: boolean;
}

export interface StandardDocument {
  /** A short name for headings. */
  readonly title: string;
  readonly document: string;
  readonly edition: string | null;
  /** The year of a published standard. A period before it was not bound by it. */
  readonly year?: number;
}

export type StandardName =
  `gps-sps-${1995 | 2020}` | 'galileo-os-sdd-1.3' | 'bds-os-ps-3.0' | 'gost-r-52865' | 'bd-210009' | 'user';

export const DOCUMENTS: Record<StandardName, StandardDocument> = {
  'gps-sps-1995': {
    title: 'GPS SPS specification (1995)',
    document: 'GPS Standard Positioning Service Signal Specification',
    edition: '2nd edition, June 1995',
    year: 1995,
  },
  'gps-sps-2020': {
    title: 'GPS SPS performance standard (2020)',
    document: 'GPS Standard Positioning Service Performance Standard',
    edition: '5th edition, April 2020',
    year: 2020,
  },
  'galileo-os-sdd-1.3': {
    title: 'Galileo Open Service definition (issue 1.3)',
    document: 'Galileo Open Service: Service Definition Document',
    edition: 'issue 1.3, 2023',
    year: 2023,
  },
  'bds-os-ps-3.0': {
    title: 'BeiDou open service standard (version 3.0)',
    document: 'BeiDou Navigation Satellite System Open Service Performance Standard',
    edition: 'version 3.0, 2021',
    year: 2021,
  },
  'gost-r-52865': {
    title: 'GLONASS standard GOST R 52865',
    document: 'GOST R 52865, Global navigation satellite system: parameters of the radio navigation field',
    edition: '2007, replaced in 2014 by GOST 32454-2013',
    year: 2007,
  },
  'bd-210009': {
    title: "Method BD 210009, with the operator's limits",
    document: 'BD 210009, Determination methods for availability of BeiDou satellite navigation system RNSS',
    edition: '2022',
  },
  user: { title: "The operator's own limits", document: "The station's configuration", edition: null },
};
