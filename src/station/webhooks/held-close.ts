import type { MonitorEvent } from '../../figures/event.ts';
import { RELAPSE_S } from '../../monitor/alerts/lingering.ts';
import type { AssessedEpoch } from '../../monitor/epoch.ts';

/**
 * The record closes an outage as soon as epochs come, and opens it again if the link soon fails anew.
 * A post cannot be taken back, so it waits.
 */
export const mayReopen = ({ kind, end }: MonitorEvent): boolean => kind === 'link-down' && end !== null;

/** Whether an outage after this epoch would be another event. */
export function isFinal(
  { start, end }: MonitorEvent,
  { second, durationS }: Pick<AssessedEpoch, 'second' | 'durationS'>,
): boolean {
  return second < start || second + durationS - (end ?? second) > RELAPSE_S;
}
