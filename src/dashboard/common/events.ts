import type { EventKind, EventReport } from '../../figures/event.ts';

/** These mislead or stop a user. A flagged, silent or weak satellite is only left out. */
const FAULTS: readonly EventKind[] = [
  'range-error',
  'unreliable-position',
  'loss-of-availability',
  'data-set-jump',
  'data-sets-stopped',
  'utc-jump',
];

export const isFault = ({ kind }: EventReport): boolean => FAULTS.includes(kind);

export const eventKey = ({ time, kind, service, satellite }: EventReport): string =>
  [time, kind, service, satellite].join();

/** A satellite may be flagged for months, and a spoofer leaves dozens of jumps. */
export const isMain = ({ kind }: EventReport): boolean =>
  kind === 'interference' || (FAULTS.includes(kind) && !kind.endsWith('jump'));
