import type { LeapSeconds } from '../../gnss/leap-seconds.ts';
import type { GpsTime } from '../../gnss/time.ts';
import type { Vector } from '../../gnss/vector.ts';
import type { Page } from '../../navigation/page.ts';
import type { Fix } from '../../protocols/events.ts';
import type { Tracked } from '../tracker.ts';

/** All that the virtual receiver has to tell of one epoch, in whichever protocol. */
export interface Second {
  readonly time: GpsTime;
  readonly leapSeconds: LeapSeconds;
  readonly siteM: Vector;
  /** East, north and up. Undefined for a receiver that stands. */
  readonly velocityMPerS?: Vector | undefined;
  readonly fix: Fix;
  readonly tracked: readonly Tracked[];
  /** The pages of a warm start, and those that end on this second. */
  readonly remembered: readonly Page[];
  readonly pages: readonly Page[];
  readonly jammingDb: number;
}

export type Writer = (second: Second) => Uint8Array;
