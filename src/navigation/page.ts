import type { LeapSeconds } from '../gnss/leap-seconds.ts';
import type { Satellite } from '../gnss/satellite.ts';
import type { SignalName } from '../gnss/signal.ts';
import type { GpsTime } from '../gnss/time.ts';
import type { NavigationData } from './data.ts';

export type PageKind =
  'gps-lnav' | 'gps-cnav' | 'galileo-inav' | 'galileo-fnav' | 'glonass-fdma' | 'beidou-d1' | 'beidou-d2';

/** A subframe, page or string as the satellite sent it, check bits and all, whichever protocol brought it. */
export interface Page {
  readonly kind: PageKind;
  readonly satellite: Satellite;
  readonly bits: Uint8Array;
  /** The signal that carried it, where that matters: I/NAV comes on E1 and on E5b, and CNAV on L2C and on L5. */
  readonly signal?: SignalName;
  /** The GLONASS frequency channel. */
  readonly channel?: number;
}

/** What is known of the time when a page arrives. */
export interface Clock {
  /** The receiver's latest time, if it has told one. */
  readonly now: GpsTime | undefined;
  /** The best guess, which may be years out: good for week rollovers only. */
  readonly roughly: GpsTime;
  /** GLONASS counts in UTC, so it needs those that the other systems have announced. */
  readonly leapSeconds?: LeapSeconds;
}

/** Decodes one kind of page for all satellites. */
export interface PageDecoder {
  /** `corrupt` where the page fails its check, or completes data that cannot be true. */
  decode(page: Page, clock: Clock): NavigationData[] | 'corrupt';
}
