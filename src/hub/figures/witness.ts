import type { EventKind } from '../../figures/event.ts';
import { isTrusted, type Sample } from '../../figures/sample.ts';
import type { Satellite } from '../../gnss/satellite.ts';

export type FaultVerdict = 'confirmed' | 'local' | 'unconfirmed';

/** The kinds on which another station's samples can speak against the one that reports them. */
export const WITNESSED_KINDS: readonly EventKind[] = ['range-error', 'silent-satellite'];

/** Further off, an orbit error shows so differently in the range that a quiet station proves nothing. */
export const FURTHEST_WITNESS_M = 2_000_000;

/** How much of a fault a sample shows: metres of range error, or 1 for silence. Null where it cannot tell. */
export function sizeIn(sample: Sample, kind: EventKind, satellite: Satellite): number | null {
  const range = sample.ranges.find((one) => one.satellite === satellite);
  if (kind === 'silent-satellite') return range ? 0 : sample.unfit.includes(satellite) ? 1 : null;
  return range && isTrusted(range) && range.errorM !== null ? Math.abs(range.errorM) : null;
}

/** A station that has half of the fault may be about to report it. */
export const showsFault = (size: number, reported: number): boolean => size >= reported / 2;

export interface Testimony {
  /** Stations that reported it, in seconds without a local cause. */
  readonly reporters: number;
  /** Others that tracked the satellite then and saw nothing wrong, and others whose samples show the fault. */
  readonly quiet: number;
  readonly showing: number;
}

export function verdictOn({ reporters, quiet, showing }: Testimony): FaultVerdict {
  if (reporters >= 2) return 'confirmed';
  return quiet > 0 && showing === 0 ? 'local' : 'unconfirmed';
}
