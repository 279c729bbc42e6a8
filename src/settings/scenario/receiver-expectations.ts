import type { Satellite } from '../../gnss/satellite.ts';
import type { RestartKind } from '../../protocols/ubx/config/reset.ts';

// What is expected of the receiver itself. Times are seconds after the scenario's start.

/** On a series of times, in seconds. */
export interface Limits {
  readonly median?: number;
  readonly p95?: number;
  readonly max?: number;
}

export interface ExpectedRestart extends Limits {
  readonly kind: RestartKind;
  readonly times: number;
  /** Before each command the fix must have lasted `hold`, and a share of `spread` that differs each time. */
  readonly hold: number;
  readonly spread: number;
  /** The longest wait for a fix. */
  readonly timeout: number;
}

export interface ExpectedReacquisition extends Limits {
  /** When the signals come back, after each outage. */
  readonly at: readonly number[];
}

export interface ExpectedDrop {
  readonly satellite: Satellite;
  readonly at: number;
  readonly within: number;
  /** It must stay out of the fix until then. */
  readonly until?: number;
}

export interface ExpectedBounds {
  readonly from: number;
  readonly to: number;
  /** In metres. */
  readonly horizontal?: number;
  readonly vertical?: number;
  /** The least share of those seconds that must have a fix. */
  readonly share: number;
}

export interface ReceiverExpectations {
  readonly restart?: readonly ExpectedRestart[];
  readonly reacquisition?: readonly ExpectedReacquisition[];
  readonly drop?: readonly ExpectedDrop[];
  readonly bounds?: readonly ExpectedBounds[];
}

/** Each is a program and its arguments. */
export interface Programs {
  readonly before?: readonly string[];
  readonly after?: readonly string[];
  /** In seconds, for each. */
  readonly timeout?: number;
}
