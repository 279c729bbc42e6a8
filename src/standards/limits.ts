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

/** What a standard can set a limit on. */
export type RequirementName =
  | 'coverage'
  | 'availability'
  | 'availability30Days'
  | 'availability60Days'
  | 'reliability'
  | 'reliability365Days'
  | 'horizontal95'
  | 'vertical95'
  | 'horizontal9999'
  | 'vertical9999'
  | 'allInViewHorizontal95'
  | 'allInViewVertical95'
  | 'repeatableHorizontal95'
  | 'repeatableVertical95'
  | 'timeTransfer95Ns'
  | 'rangeErrorMax'
  | 'rangeRateMax'
  | 'rangeAcceleration95'
  | 'rangeAccelerationMax'
  | 'satelliteAvailability'
  | 'constellationAvailability'
  | 'pdopAvailability'
  | 'horizontalAvailability'
  | 'verticalAvailability';

export type Requirements = { readonly [Name in RequirementName]?: number };

export interface ServiceLimits extends Conditions, Requirements {
  /** The horizontal error, in metres, over which a second is unreliable. */
  readonly threshold?: number;
}

/** The user's own. */
export type Limits = { readonly [Name in ServiceName]?: ServiceLimits };

export interface Standard {
  readonly name: string;
  readonly service: ServiceName;
  /** Null where the user gave a threshold, but no limit for the share of time within it. */
  readonly limits: { readonly [Name in RequirementName]?: number | null };
  readonly conditions?: Conditions;
  /** Limits that leave out errors which a station cannot, so that exceeding them proves nothing. */
  readonly signalInSpaceOnly?: readonly RequirementName[];
  readonly averagedOverEarth?: readonly RequirementName[];
}

const PUBLISHED: readonly Standard[] = [
  {
    name: 'gps-sps-1995',
    service: 'gps-l1',
    limits: {
      coverage: 0.969,
      availability: 0.8392,
      availability30Days: 0.9916,
      reliability365Days: 0.9979,
      horizontal95: 100,
      vertical95: 156,
      horizontal9999: 300,
      vertical9999: 500,
      repeatableHorizontal95: 141,
      repeatableVertical95: 221,
      timeTransfer95Ns: 340,
      rangeErrorMax: 150,
      rangeRateMax: 2,
      rangeAcceleration95: 0.008,
      rangeAccelerationMax: 0.019,
    },
  },
  {
    name: 'gps-sps-2020',
    service: 'gps-l1',
    limits: {
      pdopAvailability: 0.88,
      allInViewHorizontal95: 15,
      allInViewVertical95: 33,
      timeTransfer95Ns: 30,
    },
    signalInSpaceOnly: ['allInViewHorizontal95', 'allInViewVertical95', 'timeTransfer95Ns'],
  },
  // Not every satellite sends these pairs, so the limit on PDOP is left to L1.
  ...(['gps-l1l2c', 'gps-l1l5'] as const).map(
    (service): Standard => ({
      name: 'gps-sps-2020',
      service,
      limits: { allInViewHorizontal95: 15, allInViewVertical95: 33, timeTransfer95Ns: 30 },
      signalInSpaceOnly: ['allInViewHorizontal95', 'allInViewVertical95', 'timeTransfer95Ns'],
    }),
  ),
  {
    name: 'gost-r-52865',
    service: 'glonass-l1',
    limits: {
      coverage: 0.98,
      availability60Days: 0.9964,
      reliability365Days: 0.9998,
      horizontal95: 28,
      vertical95: 60,
      // Table 1 prints 99%; the method and the annex have 99.99%.
      horizontal9999: 140,
      vertical9999: 585,
      timeTransfer95Ns: 700,
    },
    averagedOverEarth: ['coverage', 'availability60Days', 'reliability365Days'],
  },
];

function ownStandards(service: ServiceName, given: ServiceLimits): Standard[] {
  const { threshold: _, pdop, sisre95, hdop, vdop, healthySatellites, ...requirements } = given;
  const {
    satelliteAvailability,
    constellationAvailability,
    pdopAvailability,
    horizontalAvailability,
    verticalAvailability,
    ...others
  } = requirements;
  const measuredIf = (condition: number | undefined): null | undefined =>
    condition === undefined ? undefined : null;
  const limits = {
    satelliteAvailability,
    constellationAvailability: constellationAvailability ?? measuredIf(healthySatellites),
    pdopAvailability: pdopAvailability ?? measuredIf(pdop),
    horizontalAvailability: horizontalAvailability ?? measuredIf(hdop),
    verticalAvailability: verticalAvailability ?? measuredIf(vdop),
  };
  return [
    { name: 'bd-210009', service, limits, conditions: given },
    { name: 'user', service, limits: others },
  ];
}

export const standardsFor = (service: ServiceName, limits: Limits): Standard[] => [
  ...PUBLISHED.filter((standard) => standard.service === service),
  ...ownStandards(service, limits[service] ?? {}),
];
