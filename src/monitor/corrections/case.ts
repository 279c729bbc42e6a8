import { BY_CORRECTIONS, CORRECTIONS_CONFIRM, lengthOf, type MonitorEvent } from '../../figures/event.ts';
import { STALE_AFTER_S } from '../../figures/signal-in-space/epoch.ts';
import type { Ephemeris } from '../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../gnss/satellite.ts';
import { rounded } from '../../gnss/statistics.ts';
import type { GpsTime } from '../../gnss/time.ts';
import { MAJOR_FAILURE_M } from '../../standards/integrity.ts';
import type { SatelliteRecord, SisFault, Testimony } from './faults.ts';
import { isSameSet } from './sets.ts';

/** The latest unbroken run of epochs at which the station found a range wrong, on one data set. */
export interface Spell {
  readonly from: GpsTime;
  until: GpsTime;
  readonly ephemeris: Ephemeris;
}

/**
 * A provider's filter may take a clock's step for an outlier, and follow it late. So its silence counts only this
 * long after the error began; longer where the station has itself ruled out every local cause.
 */
const LAG_S = { usual: 20, againstEvidence: 60 } as const;

/** The corrections refute an error if they leave no room for even this share of it, or of the limit. */
const QUIET_SHARE = 0.5;

const SUSPECTED = / (The satellite is suspected, until a second station agrees|The cause is not known)\.$/;

/** The largest error that the corrections show while the station's lasts, if they rule the satellite out. */
export function refutingM(event: MonitorEvent, spell: Spell, record: SatelliteRecord): number | null {
  const from = spell.from + (event.cause === 'satellite' ? LAG_S.againstEvidence : LAG_S.usual);
  const during = record.recent.filter(({ time }) => time >= from && time <= spell.until);
  const [first, last] = [during[0], during.at(-1)];
  if (!first || !last || spell.until - last.time > STALE_AFTER_S) return null;
  if (record.wasWithdrawn(last.time, spell.until + LAG_S.againstEvidence)) return null;
  // A bad upload is in one data set, so another's correction says nothing of it.
  const isOfSameSet = isSameSet(last.ephemeris, spell.ephemeris);
  const isAlive = during.slice(-4).some(({ sentM }) => sentM !== last.sentM);
  const largestM = Math.max(...during.map(({ worstM }) => worstM));
  const isQuiet = largestM < QUIET_SHARE * Math.min(last.limitM, event.sizeM ?? last.limitM);
  return isOfSameSet && isAlive && isQuiet ? largestM : null;
}

export function refuted(event: MonitorEvent, largestM: number): MonitorEvent {
  const said = `The correction stream refutes a fault of the satellite: it shows ${event.satellite} within ${lengthOf(Math.ceil(10 * largestM) / 10)} at that time, on the same data set.`;
  const evidence = [...(event.evidence ?? []), said];
  if (event.cause === 'local') return { ...event, evidence };
  const message = `${event.message.replace(SUSPECTED, '')} The corrections show the satellite sound, so the cause is at this station.`;
  return { ...event, cause: 'local', message, evidence };
}

const shown = ({ worstM, clockM, distanceM }: Testimony): string =>
  `a range error of up to ${lengthOf(worstM)}: the clock is ${lengthOf(Math.abs(clockM))} off, and the orbit ${lengthOf(distanceM)}`;

export function confirmed(event: MonitorEvent, { worst }: SisFault): MonitorEvent {
  const message = `${event.message.replace(SUSPECTED, '')} ${CORRECTIONS_CONFIRM}`;
  const evidence = [...(event.evidence ?? []), `The correction stream confirms it, with ${shown(worst)}.`];
  return { ...event, cause: 'satellite', message, evidence };
}

/** Whether the corrections have followed the station's error long past its peak, and show under half of it. */
export function isMostlyLocal(
  event: MonitorEvent,
  peakAt: number,
  spell: Spell,
  record: SatelliteRecord,
): boolean {
  const last = record.recent.at(-1);
  if (!last || !record.fault || record.wasWithdrawn(event.start, Infinity)) return false;
  const isFollowed =
    spell.from <= peakAt && Math.min(last.time, spell.until) >= peakAt + LAG_S.againstEvidence;
  const isSmall = record.fault.worst.worstM < QUIET_SHARE * Math.abs(event.sizeM ?? 0);
  return isFollowed && isSmall && isSameSet(last.ephemeris, spell.ephemeris);
}

/** A fault that the station has not seen itself, or only under a larger error of its own, `ownM`. */
export function reported(satellite: Satellite, { start, end, worst }: SisFault, ownM?: number): MonitorEvent {
  const here =
    ownM === undefined
      ? 'This station has not seen it itself.'
      : `Most of the ${lengthOf(Math.abs(ownM))} that this station sees has a local cause.`;
  const { worstM, limitM } = worst;
  const major = worstM > MAJOR_FAILURE_M ? ', a major failure' : '';
  return {
    ...{ type: 'event', kind: 'range-error', start, end, service: null, satellite, cause: 'satellite' },
    message: `${BY_CORRECTIONS} the range to ${satellite} is up to ${lengthOf(worstM)} off, against a limit of ${lengthOf(limitM)}${major}. ${here}`,
    sizeM: rounded(worstM, 1),
    limitM: rounded(limitM, 1),
    evidence: [
      `The correction stream shows ${shown(worst)}.`,
      'The correction names a valid data set, the satellite is flagged healthy, and the rest of its system is sound.',
    ],
  };
}
