import { type Cause, lengthOf, type MonitorEvent } from '../../figures/event.ts';
import { MAJOR_FAILURE_M } from '../../standards/integrity.ts';
import type { FaultVerdict } from './cross-check.ts';

/** What a hub says of a fault. */
export type Account = Pick<MonitorEvent, 'cause' | 'message' | 'evidence'>;

const SUSPICION = / The satellite is suspected[^.]*\./;
const MOST_NAMES = 4;

const named = (stations: readonly string[]): string =>
  stations.slice(0, MOST_NAMES).join(', ') +
  (stations.length > MOST_NAMES ? ` and ${stations.length - MOST_NAMES} more` : '');

/** Stations can share an ionosphere, so their agreement alone lays only a major failure to the satellite. */
const confirmedCause = ({ cause, sizeM }: MonitorEvent): Cause =>
  sizeM === undefined || Math.abs(sizeM) > MAJOR_FAILURE_M ? 'satellite' : cause;

function whatWasSeen({ kind, satellite, sizeM }: MonitorEvent): string {
  if (kind === 'silent-satellite') return `${satellite} is not heard`;
  return `The range to ${satellite} is off${sizeM === undefined ? '' : ` by ${lengthOf(sizeM)}`}`;
}

/** One station's range error or silence, once others have settled it. A new cause needs a new message. */
export function settledAccount(
  event: MonitorEvent,
  verdict: Exclude<FaultVerdict, 'unconfirmed'>,
  { reporters, quiet }: Record<'reporters' | 'quiet', readonly string[]>,
): Account {
  const isLocal = verdict === 'local';
  const cause = isLocal ? 'local' : confirmedCause(event);
  const where = isLocal ? `at ${named(reporters)}, but not at ${named(quiet)}` : `at ${named(reporters)}`;
  const testimony = isLocal
    ? `${named(quiet)} tracked the satellite in the same seconds, and saw nothing wrong.`
    : `${reporters.length} stations report it: ${named(reporters)}.`;
  const conclusion = isLocal ? 'the cause is local' : 'the satellite is at fault';
  return {
    cause,
    message:
      cause === event.cause
        ? event.message.replace(SUSPICION, '')
        : `${whatWasSeen(event)} ${where}, so ${conclusion}.`,
    // What spoke for the satellite is overruled.
    evidence: [...(isLocal ? [] : (event.evidence ?? [])), testimony],
  };
}
