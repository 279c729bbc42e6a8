import type { CnavEphemeris } from '../../../gnss/orbits/ephemeris.ts';
import type { Satellite } from '../../../gnss/satellite.ts';
import { type GpsTime, gpsTime, HOUR_S, MINUTE_S, nearestTime, unwrap, WEEK_S } from '../../../gnss/time.ts';
import type { Health } from '../../data.ts';
import type { Clock } from '../../page.ts';
import { readCnavEphemeris } from './ephemeris.ts';
import { cnavHealth } from './health.ts';
import {
  type ClockTerms,
  type CnavSignal,
  clockTerms,
  DELAYS_AT,
  type DelayTerms,
  delayTerms,
  hasClock,
  header,
  isBlank,
  MESSAGE_S,
  type Message10,
  type Message11,
  message10,
  message11,
  TYPES,
} from './messages.ts';

/** When a message was sent: its own second of the week, and the receiver's time if there is one. */
export interface Stamp {
  readonly sentS: number;
  readonly now: GpsTime | undefined;
}

export interface Heard extends Stamp {
  readonly type: number;
  readonly alert: boolean;
  readonly bits: Uint8Array;
}

/** Seconds of the week recur, so the receiver's time has a say where it tells of days between. */
export function secondsBetween(a: Stamp, b: Stamp): number {
  const byReceiverS = a.now === undefined || b.now === undefined ? 0 : Math.abs(a.now - b.now);
  return byReceiverS > WEEK_S / 2 ? byReceiverS : Math.abs(unwrap(a.sentS - b.sentS, WEEK_S, 0));
}

/** A toe may be used again after six hours, so a set is only made of messages sent close together. */
const LONGEST_SPREAD_S = 10 * MINUTE_S;

/** Group delays belong to the hardware, not to an upload, and may come only every 288 s (table 30-XII). */
const DELAYS_LAST_S = HOUR_S;

/** Default messages also fill spare slots, but message 10 is due at least every fourth (table 30-XII). */
const MOST_DEFAULTS = 4;

interface Held<Terms> {
  readonly terms: Terms;
  readonly at: Stamp;
}

/** Follows the CNAV messages of one signal of one satellite. */
export class SignalReader {
  readonly #satellite: Satellite;
  readonly #signal: CnavSignal;
  #last: Heard | undefined;
  #first: Held<Message10> | undefined;
  #second: Held<Message11> | undefined;
  #clock: Held<ClockTerms> | undefined;
  #delays: Held<DelayTerms> | undefined;
  /** The types that were blank when last heard. One clock message stands for all. */
  readonly #blank = new Set<number>();
  #defaults = 0;

  constructor(satellite: Satellite, signal: CnavSignal) {
    this.#satellite = satellite;
    this.#signal = signal;
  }

  get last(): Stamp | undefined {
    return this.#last;
  }

  get knowsDelays(): boolean {
    return this.#delays !== undefined;
  }

  add(message: Heard): void {
    const { type, bits, sentS, now } = message;
    const at = { sentS, now };
    const sinceLastS = this.#last ? secondsBetween(this.#last, at) : 0;
    this.#last = message;
    this.#forgetOld(at);
    if (type === TYPES.default) {
      // A gap may have held message 10, so it starts the count again, but ends no warning.
      if (sinceLastS > MESSAGE_S.L2C && this.#defaults <= MOST_DEFAULTS) this.#defaults = 0;
      this.#defaults++;
      return;
    }
    if (type === TYPES.orbit || this.#defaults <= MOST_DEFAULTS) this.#defaults = 0;
    const part = hasClock(type) ? TYPES.delays : type;
    if (part !== TYPES.orbit && part !== TYPES.orientation && part !== TYPES.delays) return;
    if (isBlank(bits)) {
      this.#blank.add(part);
      return;
    }
    this.#blank.delete(part);
    if (part === TYPES.orbit) this.#first = { terms: message10.read(bits, header.bits), at };
    if (part === TYPES.orientation) this.#second = { terms: message11.read(bits, header.bits), at };
    if (part === TYPES.delays) this.#clock = { terms: clockTerms.read(bits, header.bits), at };
    if (type === TYPES.delays) this.#delays = { terms: delayTerms.read(bits, DELAYS_AT), at };
  }

  /** Of the pair that `signal` makes with L1, as far as these messages tell. */
  health(signal: CnavSignal): Health | undefined {
    if (this.#blank.size > 0) return { status: 'unhealthy', reason: 'CNAV data all zeros or all ones' };
    if (this.#defaults > MOST_DEFAULTS) return { status: 'marginal', reason: 'default CNAV messages' };
    if (!this.#first) return undefined;
    const { health, uraEdIndex } = this.#first.terms;
    return cnavHealth(signal, {
      health,
      uraIndices: [uraEdIndex, this.#clock?.terms.uraNed0Index ?? 0],
      alert: this.#last?.alert ?? false,
      delays: this.#delays?.terms,
      isOnL5: this.#signal === 'L5',
    });
  }

  /** Gives the data set once for each message 11. */
  takeEphemeris(clock: Clock): CnavEphemeris | 'impossible' | undefined {
    const [first, second, third, delays] = [this.#first, this.#second, this.#clock, this.#delays];
    if (!first || !second || !third || !delays || this.#blank.size > 0) return undefined;
    const terms = [first.terms, second.terms, third.terms] as const;
    const ephemeris = readCnavEphemeris(this.#satellite, terms, delays.terms, timeOf(first, clock));
    if (ephemeris === 'mixed') return undefined;
    this.#second = undefined;
    return ephemeris;
  }

  #forgetOld(now: Stamp): void {
    const within = <Terms>(held: Held<Terms> | undefined, limitS: number): Held<Terms> | undefined =>
      held && secondsBetween(held.at, now) <= limitS ? held : undefined;
    this.#first = within(this.#first, LONGEST_SPREAD_S);
    this.#second = within(this.#second, LONGEST_SPREAD_S);
    this.#clock = within(this.#clock, LONGEST_SPREAD_S);
    this.#delays = within(this.#delays, DELAYS_LAST_S);
  }
}

/** A receiver that has missed a rollover is followed, as it is for LNAV. */
const RECEIVER_ERA_WEEKS = 1_024;

/** The week is that in which the set went on the air (30.3.3.1.1.1), which may be the one before. */
function timeOf({ terms: { week }, at: { sentS } }: Held<Message10>, { now }: Clock): GpsTime {
  if (now === undefined) return gpsTime(week, sentS);
  const stated = gpsTime(unwrap(week, RECEIVER_ERA_WEEKS, now / WEEK_S), sentS);
  return nearestTime(sentS, now) - stated === WEEK_S ? nearestTime(sentS, now) : stated;
}
