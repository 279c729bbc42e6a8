import type { Observable } from 'rxjs';
import type { WindowChoice } from '../figures/window.ts';
import type { LiveMessage, LiveService, SnapshotMessage } from '../server/messages.ts';
import type {
  AssessmentOptions,
  ProgressOptions,
  SettingOptions,
  TrajectoryOptions,
} from '../settings/options.ts';
import type { ServiceName } from '../standards/services.ts';
import type { Log } from './log.ts';

// The library's types for this folder. They stand apart so that a user's compiler needs no types of SQLite.

export interface StationOptions extends SettingOptions {
  /** Without one, nothing is logged. */
  readonly log?: Log;
}

/** What runs until it is stopped. */
export interface Running {
  /** Resolves when everything is stored and closed. It may be called more than once. */
  stop(): Promise<void>;
  /** Resolves as `stop` does, and rejects if a failure ends the run. */
  readonly stopped: Promise<void>;
}

export interface RunningStation extends Running {
  /** The `host:port` of the dashboard and the routes, with the port that was really given. */
  readonly address: string;
  /** What `/ws` sends after its snapshot. It completes when the station stops. */
  readonly messages: Observable<LiveMessage>;
  snapshot(): SnapshotMessage;
  /** Of the UTC day so far, for each service of the last epoch. */
  counters(): Partial<Record<ServiceName, LiveService['today']>>;
}

export interface ReplayOptions
  extends AssessmentOptions,
    TrajectoryOptions,
    ProgressOptions,
    Pick<SettingOptions, 'navigation' | 'corrections'> {
  /** Keeps the results in this database. The one that `config` names is never written to. */
  readonly db?: string;
}

export interface ReportOptions
  extends Pick<SettingOptions, 'config' | 'db' | 'limits' | 'notices'>,
    Pick<ProgressOptions, 'onWarning'>,
    WindowChoice {}
