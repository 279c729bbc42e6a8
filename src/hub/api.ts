import type { EventReport } from '../figures/event.ts';
import type { RelativeServices } from '../figures/relative/report.ts';
import type { ServiceReports, SiteReport } from '../figures/report.ts';
import type { SecondClass, SecondCounts } from '../figures/seconds.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { Health } from '../navigation/data.ts';
import type { ErrorMessage, HeartbeatMessage, LinkMessage, SnapshotMessage } from '../server/messages.ts';
import type { ServiceName } from '../standards/services.ts';
import type { FaultVerdict } from './store/cross-check.ts';

// What a hub's routes give. Lengths are metres, angles degrees, ratios run from 0 to 1, times are ISO 8601 UTC,
// and what was not measured is null. `day=YYYY-MM-DD` defaults to the day of the network's present second.

export type ByService<Value> = Partial<Record<ServiceName, Value>>;

/** `/api/stations?day=&name=&brief=true` gives a list of these, by name. */
export interface HubStation {
  readonly name: string;
  readonly site: (SiteReport & { readonly latitude: number; readonly longitude: number }) | null;
  /** The last second that the hub has of it. */
  readonly lastHeard: string | null;
  /** It is more than a minute behind the network's present second. */
  readonly stale: boolean;
  /** Each service's class in its last second. */
  readonly classes: ByService<SecondClass>;
  /** A local cause was at work in that second. */
  readonly local: boolean;
  /** That day's, as in the station's report. Empty with `brief=true`, which is what a map should poll. */
  readonly services: ServiceReports;
}

/** The status is `unknown` while no station tracks the satellite, or as many say healthy as not. */
export interface HubSatellite extends Health {
  /** How many stations track it now, and how many of them give this status. */
  readonly stations: number;
  readonly agreeing: number;
}

/** `/api/constellation` */
export interface HubConstellation {
  /** The network's present second. */
  readonly time: string | null;
  readonly services: ByService<Partial<Record<Satellite, HubSatellite>>>;
}

/** BD 210009 8.1, sampled every 30 s. */
export interface SatelliteAvailability {
  /** Samples in which some station observed it. The others count neither way. */
  readonly observed: number;
  readonly availability: number | null;
  /** The share of the network's samples in which two or more stations observed it. */
  readonly doubleCover: number | null;
}

export interface NetworkService {
  /** Samples in which any station gave evidence. */
  readonly samples: number;
  readonly satellites: Partial<Record<Satellite, SatelliteAvailability>>;
  /** The mean of the satellites' availabilities, and of their shares under double cover. */
  readonly satelliteAvailability: number | null;
  readonly doubleCover: number | null;
  /** 8.2: the share of samples with at least `needed` satellites that were not seen to be unavailable. */
  readonly constellation: { readonly needed: number | null; readonly availability: number | null };
  /** 8.3: each station weighs by its samples, without those that had a local cause. */
  readonly service: {
    readonly stations: number;
    readonly seconds: Omit<SecondCounts, 'missed'>;
    /** The shares of samples within the thresholds of the hub's limits. That of PDOP is 6 unless given. */
    readonly pdopAvailability: number | null;
    readonly horizontalAvailability: number | null;
    readonly verticalAvailability: number | null;
    /** The lower of those two. */
    readonly positionAvailability: number | null;
  };
}

export interface NetworkPair {
  readonly a: string;
  readonly b: string;
  readonly baseline: number;
  readonly services: RelativeServices;
}

/** `/api/network?day=` */
export interface NetworkDay {
  readonly day: string | null;
  readonly services: ByService<NetworkService>;
  /** Stations within 40 km of each other. */
  readonly pairs: readonly NetworkPair[];
}

export type { FaultVerdict };

/** `/api/events?day=&limit=` gives the latest of these, oldest first. `/ws` sends them with type `event`. */
export interface HubEvent extends EventReport {
  /** Stays the same when the verdict changes. */
  readonly id: number;
  /** Those that reported it. */
  readonly stations: readonly string[];
  /** Those that tracked the satellite meanwhile and saw nothing wrong. */
  readonly witnesses: readonly string[];
  readonly verdict: FaultVerdict;
}

export interface HubEventMessage extends HubEvent {
  readonly type: 'event';
}

export interface HubSnapshot extends SnapshotMessage {
  readonly events: readonly HubEvent[];
}

/** What a hub's `/ws` sends. */
export type HubMessage = HubSnapshot | HubEventMessage | LinkMessage | HeartbeatMessage | ErrorMessage;

/** `/api/hub`, which only a hub answers. */
export interface HubState {
  readonly consumer: string;
  readonly subjects: string;
  readonly connected: boolean;
  readonly stations: number;
  /** The network's present second. */
  readonly time: string | null;
  /** Messages, since the database was made. */
  readonly taken: number;
  readonly setAside: Readonly<Record<string, number>>;
  /** The latest of those that were set aside. */
  readonly lastSetAside: readonly { readonly subject: string; readonly reason: string }[];
  /** Messages that wait at the broker, and how long the last one taken had waited there. */
  readonly lag: { readonly messages: number | null; readonly seconds: number | null };
}
