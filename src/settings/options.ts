import type { ServiceGroup } from '../standards/service-names.ts';
import type { ServiceName } from '../standards/services.ts';
import type { ScenarioSettings } from './scenario/keys.ts';
import type { Settings } from './settings.ts';

// Settings as a program gives them: under the names of the flags in camelCase, and not yet checked.

/** A caller's list is only read. */
type Given<T> = { readonly [K in keyof T]: T[K] extends (infer Item)[] | undefined ? readonly Item[] : T[K] };

/** Latitude, longitude and height above the ellipsoid, or X, Y and Z, as numbers or as for `--site`. */
type Position = string | readonly [number, number, number];

export interface SettingOptions
  extends Given<
    Omit<Settings, 'site' | 'date' | 'listen' | 'navigation' | 'corrections' | 'notices' | 'services'>
  > {
  /** A system, such as `gps`, stands for all its services. */
  readonly services?: readonly (ServiceName | ServiceGroup)[];
  /** Files or folders of operators' notices: NANUs, NAGUs and the GPS outage file. */
  readonly notices?: string | readonly string[];
  /** Second sources of ephemerides: a file, a folder, or for a station a `tcp://` or `ntrip://` address. */
  readonly navigation?: string | readonly string[];
  /** Sources of orbit and clock corrections, of the same kinds. */
  readonly corrections?: string | readonly string[];
  /** A TOML configuration, which the other options override. */
  readonly config?: string;
  readonly site?: Position;
  /** YYYY-MM-DD, for input that does not say its date. */
  readonly date?: string;
  /** `HOST:PORT`, or a port on loopback. Port 0 lets the system choose. */
  readonly listen?: string | number;
}

export type LinkKey = 'port' | 'baud' | 'passive' | 'source' | 'sourcePasswordFile';

type LiveKey =
  | LinkKey
  | `${'navigation' | 'corrections'}${string}`
  | `${'keep' | 'archive' | 'nats'}${string}`
  | 'listen'
  | 'token'
  | 'public'
  | 'hosts'
  | 'origins'
  | 'webhooks'
  | 'pageUrl';

/** Those that decide how input is assessed, wherever it comes from. */
export type AssessmentOptions = Omit<SettingOptions, LiveKey | 'db'>;

export interface TrajectoryOptions {
  /** A CSV file, an NMEA log or a capture that says where a moving antenna truly is. */
  readonly trajectory?: string;
  /** When it is flown, whatever its own times say: in ISO 8601 UTC, or `run` for the start of the run. */
  readonly trajectoryStart?: string | Date;
}

/** Each overrides the key of the same name in a scenario's file. */
export interface ScenarioOptions
  extends Given<
      Omit<ScenarioSettings, 'site' | 'start' | 'duration' | 'constellations' | keyof TrajectoryOptions>
    >,
    TrajectoryOptions {
  readonly site?: Position;
  /** The first epoch, in ISO 8601 UTC, or `now`. */
  readonly start?: string | Date;
  /** Seconds, or text such as "5 min". */
  readonly duration?: number | string;
  readonly constellations?: readonly ('gps' | 'galileo' | 'glonass' | 'beidou')[];
}

export interface ProgressOptions {
  /** `share` runs from 0 to 1. */
  readonly onProgress?: (share: number) => void;
  /** Something that the user should know, and that does not stop the work. */
  readonly onWarning?: (message: string) => void;
}
