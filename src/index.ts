// The library's public names. Each is a promise to keep, so there are few.

export type { Report } from './figures/report.ts';
export { InputError } from './gnss/input-error.ts';
export { formatGpsAsUtc } from './gnss/leap-seconds.ts';
export type { GpsTime } from './gnss/time.ts';
export { assess } from './monitor/assess.ts';
export type { AssessedEpoch, Assessment } from './monitor/epoch.ts';
export { serviceFlags } from './monitor/flags/service-flags.ts';
export { positionError } from './monitor/position-error.ts';
export { rangeResiduals } from './monitor/ranging/range-residuals.ts';
export type { Station } from './monitor/station.ts';
export { signalStatus } from './monitor/status/signal-status.ts';
export { ReceiverDecoder } from './protocols/decoder.ts';
export type { ReceiverEvent } from './protocols/events.ts';
export type { EpochMessage, EventMessage, LiveMessage, SnapshotMessage } from './server/messages.ts';
export type { SubscribeMessage } from './server/subscription.ts';
