import type { Cause, EventKind } from '../../figures/event.ts';
import type { SecondClass } from '../../figures/seconds.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import type { Status } from '../../navigation/data.ts';
import type { ServiceName } from '../../standards/services.ts';
import type { ReceiverExpectations } from './receiver-expectations.ts';

// Times are seconds after the scenario's start.

/** The monitor must say it between `at` and `within` seconds later. */
export interface Deadline {
  readonly at: number;
  readonly within: number;
}

export interface ExpectedEvent extends Deadline {
  readonly kind: EventKind;
  readonly satellite?: Satellite;
  readonly service?: ServiceName;
  readonly cause?: Cause;
  /** Its recorded end must be no further than `within` from this. */
  readonly ends?: number;
  /** For a fault of a whole system: there may be one for each satellite. */
  readonly several?: boolean;
  /** Words that its evidence must hold in the end. */
  readonly evidence?: string;
}

export interface ExpectedStatus extends Deadline {
  readonly satellite: Satellite;
  readonly status: Status;
}

export interface ExpectedSeconds {
  readonly service: ServiceName;
  readonly class: SecondClass;
  readonly local?: boolean;
  readonly from: number;
  readonly to: number;
  /** The least share of those seconds. */
  readonly share: number;
}

export interface ExpectedFigure {
  readonly service: ServiceName;
  /** Its path in the service's report: `bestFour.horizontal95`. */
  readonly name: string;
  readonly min?: number;
  readonly max?: number;
}

/** On the receiver under test less the reference. */
export interface ExpectedDifference extends Omit<ExpectedFigure, 'service'> {
  readonly service?: ServiceName;
  /** The least share of the run that the figure must rest on. */
  readonly share: number;
}

export interface ExpectedFix {
  readonly service: ServiceName;
  readonly within: number;
}

export interface Expectations extends ReceiverExpectations {
  readonly event?: readonly ExpectedEvent[];
  readonly status?: readonly ExpectedStatus[];
  readonly seconds?: readonly ExpectedSeconds[];
  readonly figure?: readonly ExpectedFigure[];
  readonly reference?: readonly ExpectedDifference[];
  readonly firstFix?: readonly ExpectedFix[];
  readonly nothingElse?: boolean;
}

export interface Check {
  readonly expected: string;
  readonly observed: string;
  readonly passed: boolean;
  /** Of restarts and outages: each time to a fix, in seconds. */
  readonly timesS?: readonly number[];
}
