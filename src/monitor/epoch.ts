import type { MonitorEvent } from '../figures/event.ts';
import type { Sample, SampledRange, Site } from '../figures/sample.ts';
import type { Counters, Span } from '../figures/seconds.ts';
import type { CorrectedEpoch } from '../figures/signal-in-space/epoch.ts';
import type { Direction, Place } from '../gnss/geodesy.ts';
import type { LeapSeconds } from '../gnss/leap-seconds.ts';
import type { Ephemeris } from '../gnss/orbits/ephemeris.ts';
import type { GlonassForce } from '../gnss/orbits/glonass.ts';
import type { Jump } from '../gnss/orbits/jump.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { Code } from '../gnss/signal.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { Trajectory } from '../gnss/trajectory.ts';
import type { Health } from '../navigation/data.ts';
import type { Fix, Listed, Measurement, ReceiverStatus, Silence, StatedSite } from '../protocols/events.ts';
import type { Identity } from '../protocols/identity.ts';
import type { Service, ServiceName } from '../standards/services.ts';
import type { Integrity } from './integrity/judgement.ts';
import type { Broadcast } from './status/broadcast.ts';
import type { Observable } from './status/observables.ts';
import type { Sampled } from './status/sampler.ts';

// An epoch grows as it passes each operator. Notices pass through them all unchanged.

export interface StatusChange extends Health {
  readonly type: 'status';
  readonly time: GpsTime;
  readonly service: ServiceName;
  readonly satellite: Satellite;
  /** False while only the almanac has spoken of it. */
  readonly heard: boolean;
}

/** Something that the operator of the station should put right. */
export interface Advice {
  readonly type: 'advice';
  readonly topic: string;
  /** Null once it has been put right. */
  readonly message: string | null;
  /** @internal It bears on the figures from this time on, so reports repeat it as a note. */
  readonly noteFrom?: GpsTime;
}

/** A data set, when it is first heard. */
export interface NewDataSet {
  readonly type: 'data-set';
  readonly time: GpsTime;
  readonly ephemeris: Ephemeris;
  /** No flag warned against it. */
  readonly healthy: boolean;
}

export interface DataSetJump extends Jump, Pick<Ephemeris, 'satellite' | 'message'> {
  readonly type: 'jump';
  readonly time: GpsTime;
  /** Both data sets were. */
  readonly healthy: boolean;
}

export type Notice =
  StatusChange | NewDataSet | DataSetJump | MonitorEvent | Advice | Silence | CorrectedEpoch | Identity;

/** A satellite whose signal, or pair of signals, the receiver measured. */
export interface Track extends Health, Observable {
  readonly satellite: Satellite;
  /** The data set to range with. */
  readonly ephemeris: Ephemeris | null;
  /** How a pair's second signal is tracked. */
  readonly partnerCode?: Code;
  /** How to integrate a GLONASS orbit, if not in the usual way. */
  readonly force: GlonassForce | undefined;
  /** The satellite is broadcasting a data set that is past its time. */
  readonly stale: boolean;
}

/** What could not be used, by kind of message. */
export interface InputCounts {
  discardedBytes: number;
  readonly corrupt: Record<string, number>;
  readonly unsupported: Record<string, number>;
}

export interface TrackedService {
  readonly service: Service;
  readonly tracks: readonly Track[];
}

export interface TrackedEpoch<PerService = TrackedService> {
  readonly type: 'epoch';
  /** The receiver's time tag, and the whole second that it stands for. */
  readonly time: GpsTime;
  readonly second: GpsTime;
  /** How many seconds it stands for, unless the next epoch comes sooner. */
  readonly durationS: number;
  /** @internal The time of an epoch before this one that was left out, as no other agreed with it. */
  readonly misdated: GpsTime | null;
  readonly leapSeconds: LeapSeconds;
  readonly statedSite: StatedSite | null;
  /** @internal Live state, true only while this epoch is passing through the operators. */
  readonly broadcast: Broadcast;
  /** @internal Every signal that the receiver gave, whatever the services. */
  readonly measurements: readonly Measurement[];
  /** Empty where the receiver gives only its own fix. */
  readonly services: readonly PerService[];
  /** The receiver's own fixes since the last epoch, and its latest word on the sky and on its radio. */
  readonly fixes: readonly Sampled<Fix>[];
  readonly sky: readonly Listed[];
  readonly radio: ReceiverStatus | null;
  /** Part of it is known to be missing, or bytes were lost since the epoch before last; and they keep being lost. */
  readonly isBroken: boolean;
  readonly isLinkDamaged: boolean;
  /** Running totals, which go on counting after this epoch. */
  readonly input: InputCounts;
}

export interface Range extends SampledRange, Direction {
  readonly track: Track;
  /** What the ionosphere model took off the residual. */
  readonly ionosphereM: number;
  /** The residual of the carrier, whose constant part means nothing. */
  readonly carrierResidualM: number | null;
}

export interface RangedService extends TrackedService, Pick<Sample, 'clockM' | 'ionosphere'> {
  /** The tracks above the mask that have a data set. */
  readonly ranges: readonly Range[];
}

export interface RangedEpoch<PerService = RangedService> extends TrackedEpoch<PerService> {
  readonly site: Site | null;
  /** Null while there is no site, or the measurements contradict it. */
  readonly place: Place | null;
  /** @internal Where the antenna moves. `place` follows it, and is null where it says nothing. */
  readonly trajectory?: Trajectory;
  /** @internal From the `integrity` operator, where the pipeline has it. */
  readonly integrity?: Integrity;
}

export interface PositionedService
  extends RangedService,
    Pick<Sample, 'bestFour' | 'allInView' | 'wpdop' | 'timeErrorM' | 'referenceClock'> {}

export interface FlaggedService
  extends PositionedService,
    Pick<Sample, 'class' | 'local' | 'usable' | 'unfit'> {
  /** High in a sky that this station can see, and not heard. */
  readonly silent: readonly Satellite[];
  /** The parts without coverage of the gap, if any, before this epoch. */
  readonly uncovered: readonly Span[];
}

export interface CountedService extends FlaggedService {
  /** Of the UTC day so far. */
  readonly today: Counters & { readonly excludingLocal: Counters };
}

/** All that has shown of the present interference. Each new kind of sign is a stage. */
export interface Signs {
  readonly message: string;
  readonly evidence: readonly string[];
  readonly stage: number;
  readonly size: number;
}

export interface Disturbance {
  /** What gives the present interference away, or null if there is none. */
  readonly interference: string | null;
  /** @internal */
  readonly signs: Signs | null;
  /** There is interference, or was so lately that no satellite may be blamed. */
  readonly doubted: boolean;
}

export interface FlaggedEpoch<PerService = FlaggedService, PerFix = Sample>
  extends RangedEpoch<PerService>,
    Disturbance {
  /** A sample of the `receiver` service for each of the fixes. */
  readonly receiver: readonly PerFix[];
}

export type AssessedEpoch = FlaggedEpoch<CountedService, Sample & Pick<CountedService, 'today'>>;

/** What comes out of the whole pipeline. */
export type Assessment = AssessedEpoch | Notice;
