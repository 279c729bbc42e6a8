import {
  KNOWN_LEAP_SECONDS,
  type LeapSecond,
  type LeapSeconds,
  withLeapSecond,
} from '../gnss/leap-seconds.ts';
import { type GpsTime, gpsTime } from '../gnss/time.ts';
import { D1Decoder } from './beidou/d1.ts';
import { D2Decoder } from './beidou/d2.ts';
import type { NavigationData } from './data.ts';
import { FnavDecoder } from './galileo/fnav.ts';
import { InavDecoder } from './galileo/inav.ts';
import { GlonassDecoder } from './glonass/decoder.ts';
import { CnavDecoder } from './gps/cnav/decoder.ts';
import { LnavDecoder } from './gps/lnav.ts';
import type { Clock, Page, PageDecoder, PageKind } from './page.ts';

/** The middle of weeks 2048 to 3071, which run from April 2019 to November 2038. */
export const MIDDLE_OF_ERA = gpsTime(2559.5, 0);

/** Turns broadcast pages into navigation data, for any protocol that carries them. */
export class NavigationDecoder {
  readonly #decoders: Record<PageKind, PageDecoder> = {
    'gps-lnav': new LnavDecoder(),
    'gps-cnav': new CnavDecoder(),
    'galileo-inav': new InavDecoder(),
    'galileo-fnav': new FnavDecoder(),
    'glonass-fdma': new GlonassDecoder(),
    'beidou-d1': new D1Decoder(),
    'beidou-d2': new D2Decoder(),
  };
  #clock: Clock;

  constructor(near: GpsTime = MIDDLE_OF_ERA) {
    this.#clock = { now: undefined, roughly: near };
  }

  get now(): GpsTime | undefined {
    return this.#clock.now;
  }

  setTime(now: GpsTime): void {
    this.#clock = { now, roughly: now, leapSeconds: this.#clock.leapSeconds };
  }

  decode(page: Page): NavigationData[] | 'corrupt' {
    const data = this.#decoders[page.kind].decode(page, this.#clock);
    if (data !== 'corrupt') for (const one of data) if (one.type === 'leap-second') this.learn(one);
    return data;
  }

  get leapSeconds(): LeapSeconds {
    return this.#clock.leapSeconds ?? KNOWN_LEAP_SECONDS;
  }

  learn({ from, offsetS }: LeapSecond): void {
    const { now, roughly } = this.#clock;
    this.#clock = { now, roughly, leapSeconds: withLeapSecond(this.leapSeconds, { from, offsetS }) };
  }
}
