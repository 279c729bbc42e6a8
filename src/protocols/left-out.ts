import { FLAWS, type Flaw, type FlawCounts } from '../navigation/vetting/flaws.ts';
import type { Skipped } from './events.ts';

const PREFIX = 'record-';

/** A navigation record that failed its vetting is counted with the frames that failed their checks. */
export const leftOut = (flaw: Flaw): Skipped => ({ type: 'skipped', reason: 'corrupt', kind: PREFIX + flaw });

export const isLeftOut = (kind: string): boolean => kind.startsWith(PREFIX);

/** Picks those records out of counts by kind. */
export const flawsIn = (corrupt: Readonly<Record<string, number>>): FlawCounts =>
  Object.fromEntries(Object.keys(FLAWS).map((flaw) => [flaw, corrupt[PREFIX + flaw]]));
