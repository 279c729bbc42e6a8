import { PUBLISHED } from './published.ts';
import type { Conditions, RequirementName, Standard } from './requirement.ts';
import type { ServiceName } from './services.ts';

export type { Conditions, RequirementName, Standard };

export type Requirements = { readonly [Name in RequirementName]?: number };

export interface ServiceLimits extends Conditions, Requirements {
  /** The horizontal error, in metres, over which a second is unreliable. */
  readonly threshold?: number;
}

/** The user's own. */
export type Limits = { readonly [Name in ServiceName]?: ServiceLimits };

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
    { name: 'bd-210009', service, limits, conditions: given, clause: 'section 8' },
    { name: 'user', service, limits: others },
  ];
}

export const standardsFor = (service: ServiceName, limits: Limits): Standard[] => [
  ...PUBLISHED.filter((standard) => standard.service === service),
  ...ownStandards(service, limits[service] ?? {}),
];
