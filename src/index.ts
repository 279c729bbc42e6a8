// The library's public names. Each is a promise to keep, so there are few.

import type { Report } from './figures/report.ts';
import type { ReplayOptions, ReportOptions, RunningStation, StationOptions } from './station/api.ts';
import type { SimulateOptions, Verification, VerifyOptions } from './testbench/api.ts';

export type { EventKind } from './figures/event.ts';
export type { Report } from './figures/report.ts';
export type { PeriodVerdict, Unmeasurable } from './figures/verdicts/period.ts';
export type { Verdict } from './figures/verdicts/verdict.ts';
export { InputError } from './gnss/input-error.ts';
export { formatGpsAsUtc } from './gnss/leap-seconds.ts';
export type { GpsTime } from './gnss/time.ts';
export { assess } from './monitor/assess.ts';
export type { AssessedEpoch, Assessment } from './monitor/epoch.ts';
export { serviceFlags } from './monitor/flags/service-flags.ts';
export { integrity } from './monitor/integrity/integrity.ts';
export { positionError } from './monitor/position-error.ts';
export { rangeResiduals } from './monitor/ranging/range-residuals.ts';
export type { Station } from './monitor/station.ts';
export { signalStatus } from './monitor/status/signal-status.ts';
export { ReceiverDecoder } from './protocols/decoder.ts';
export type { ReceiverEvent } from './protocols/events.ts';
export type { EpochMessage, EventMessage, LiveMessage, SnapshotMessage } from './server/messages.ts';
export type { SubscribeMessage } from './server/subscription.ts';
export type { ServiceName } from './standards/services.ts';
export type { ReplayOptions, ReportOptions, RunningStation, StationOptions } from './station/api.ts';
export type { SimulateOptions, Verification, VerifyOptions } from './testbench/api.ts';

// Each of these loads its code when it is first called, so that importing the library loads no native module.

/** Starts a station, as `sismon monitor` does. If the start fails, nothing stays open. */
export async function startStation(options: StationOptions): Promise<RunningStation> {
  return (await import('./station/station.ts')).startStation(options);
}

/** Runs captures or RINEX files through the monitor, as `sismon replay` does. */
export async function replayFiles(
  files: string | readonly string[],
  options?: ReplayOptions,
): Promise<Report> {
  return (await import('./station/replay.ts')).replayFiles(files, options);
}

/** The report of stored data, as from `sismon report`. A station may be writing meanwhile. */
export async function readReport(options?: ReportOptions): Promise<Report> {
  return (await import('./station/read-report.ts')).readReport(options);
}

/** Plays the virtual receiver to the scenario's end, as `sismon simulate` does. */
export async function simulate(options: SimulateOptions): Promise<void> {
  return (await import('./testbench/simulate.ts')).simulate(options);
}

/** Holds a run against each scenario's expectations, as `sismon verify` does. A miss is no error. */
export async function verify(
  scenarios: string | readonly string[],
  options?: VerifyOptions,
): Promise<Verification> {
  return (await import('./testbench/verify.ts')).verify(scenarios, options);
}
