import type { Writable } from 'node:stream';
import type { Differences } from '../figures/relative/differences.ts';
import type {
  AssessmentOptions,
  LinkKey,
  ProgressOptions,
  ScenarioOptions,
  SettingOptions,
} from '../settings/options.ts';
import type { Check } from '../settings/scenario/expectations.ts';

// The library's types for this folder. They stand apart so that a user's compiler needs no types of SQLite.

/** Give one of `out`, `port` and `listen`. */
export interface SimulateOptions
  extends ScenarioOptions,
    Pick<SettingOptions, 'port' | 'baud' | 'listen'>,
    ProgressOptions {
  /** A TOML file. Without one, four sound nominal constellations. */
  readonly scenario?: string;
  /** A file, or a stream, which is left open. */
  readonly out?: string | Writable;
  /** On a port or TCP, start at 9600 baud with NMEA only, until a host configures it. */
  readonly factory?: boolean;
  /** On a port or TCP, go as fast as the reader. */
  readonly fast?: boolean;
  /** With `out`, go at one second a second. */
  readonly realTime?: boolean;
  /** Ends the run early, which is no error. */
  readonly signal?: AbortSignal;
  /** The port is open or TCP is listening. `address` is what a station takes as `port` or `source`. */
  readonly onReady?: (address: string, description: string) => void;
}

/** Each scenario runs on the virtual receiver, unless `port`, `source` or `capture` names another input. */
export interface VerifyOptions
  extends ScenarioOptions,
    Omit<AssessmentOptions, keyof ScenarioOptions | 'station'>,
    Pick<SettingOptions, LinkKey>,
    ProgressOptions {
  /** Captures or RINEX files. */
  readonly capture?: string | readonly string[];
  /** Give up when a receiver sends no epoch for this many seconds. 120 if left out. */
  readonly timeout?: number | string;
  /** A second receiver: a serial port, a `tcp://` or `ntrip://` address, or captures or RINEX files. */
  readonly reference?: string | readonly string[];
  /** Its antenna, if it has one of its own. */
  readonly referenceSite?: ScenarioOptions['site'];
  readonly referenceBaud?: number | string;
  /** Save each run's capture and an HTML report in a new folder inside this one. */
  readonly keep?: string;
  /** Also write JUnit XML to this file. */
  readonly junit?: string;
  /** Lets scenarios run their `[programs]`. Without it, one that has any is refused. */
  readonly allowPrograms?: boolean;
  /** Ends the run, and rejects with its reason once the scenario's `after` program has run. */
  readonly signal?: AbortSignal;
  /** Each scenario's outcome, as soon as it is known. */
  readonly onOutcome?: (outcome: Outcome) => void;
}

export interface Outcome {
  readonly scenario: string;
  readonly passed: boolean;
  readonly checks: readonly Check[];
  /** When the run began and how long it took, by the computer's clock. */
  readonly startedAt: string;
  readonly seconds: number;
  /** What was run, on what: the input, the receiver, the site, the faults. */
  readonly properties: Readonly<Record<string, string>>;
  /** With `reference`: the receiver under test less that one. */
  readonly reference?: Differences;
  /** With `keep`: the run's folder. */
  readonly kept?: string;
}

export interface Verification {
  readonly passed: boolean;
  readonly scenarios: readonly Outcome[];
}
