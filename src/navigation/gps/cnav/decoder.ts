import { entryOf } from '../../../gnss/maps.ts';
import { prnOf, type Satellite } from '../../../gnss/satellite.ts';
import { MINUTE_S, WEEK_S } from '../../../gnss/time.ts';
import { type HealthReport, healthReport, type NavigationData } from '../../data.ts';
import type { Clock, Page, PageDecoder } from '../../page.ts';
import { PREAMBLE } from '../subframes.ts';
import { CNAV_FLAGS, CNAV_SIGNALS } from './health.ts';
import { type CnavSignal, header, MESSAGE_S, passesCrc, TYPES } from './messages.ts';
import { type Heard, SignalReader, type Stamp, secondsBetween } from './signal-reader.ts';

/** Over two rounds of L2C's messages. After it, one signal's messages stand in for the other's. */
const LOST_S = 2 * MINUTE_S;

const isRecent = (then: Stamp | undefined, now: Stamp): boolean =>
  then !== undefined && secondsBetween(then, now) <= LOST_S;

/** The GPS civil navigation message, on L2C and L5. */
export class CnavDecoder implements PageDecoder {
  readonly #satellites = new Map<Satellite, BothSignals>();

  decode({ satellite, bits, signal: carrier }: Page, clock: Clock): NavigationData[] | 'corrupt' {
    const { preamble, prn, type, endS, alert } = header.read(bits);
    // A channel that has locked on to another satellite passes the CRC, but not the PRN.
    if (preamble !== PREAMBLE || prn !== prnOf(satellite) || endS >= WEEK_S || !passesCrc(bits))
      return 'corrupt';
    const signal = carrier === 'L5' ? carrier : 'L2C';
    const sentS = (endS - MESSAGE_S[signal] + WEEK_S) % WEEK_S;
    const both = entryOf(this.#satellites, satellite, () => new BothSignals(satellite));
    return both.read(signal, { type, alert, bits, sentS, now: clock.now }, clock);
  }
}

/** Joins what one satellite sends on its two signals, which need not change at the same moment. */
class BothSignals {
  readonly #satellite: Satellite;
  readonly #readers: Record<CnavSignal, SignalReader>;
  readonly #reported: Partial<Record<CnavSignal, string | null>> = {};
  /** Sets come from one signal at a time, or the old and the new would alternate at a cutover. */
  #source: { readonly signal: CnavSignal; readonly at: Stamp } | undefined;

  constructor(satellite: Satellite) {
    this.#satellite = satellite;
    this.#readers = { L2C: new SignalReader(satellite, 'L2C'), L5: new SignalReader(satellite, 'L5') };
  }

  read(signal: CnavSignal, message: Heard, clock: Clock): NavigationData[] | 'corrupt' {
    const reader = this.#readers[signal];
    reader.add(message);
    const health = CNAV_SIGNALS.flatMap((subject) => this.#health(subject, signal, message));
    const ephemeris = reader.takeEphemeris(clock);
    // Flags that passed the CRC count, even beside an orbit that cannot be true.
    if (ephemeris === 'impossible') return health.length > 0 ? health : 'corrupt';
    if (!ephemeris || (this.#source?.signal !== signal && isRecent(this.#source?.at, message))) return health;
    this.#source = { signal, at: message };
    return [...health, { type: 'ephemeris', ephemeris }];
  }

  /** A signal speaks for itself. It speaks for the other if that is not heard, once the delays show that it exists. */
  #health(subject: CnavSignal, carrier: CnavSignal, message: Heard): HealthReport[] {
    const reader = this.#readers[carrier];
    if (subject !== carrier && (!reader.knowsDelays || isRecent(this.#readers[subject].last, message)))
      return [];
    const health = reader.health(subject);
    if (!health || (message.type !== TYPES.orbit && health.reason === this.#reported[subject])) return [];
    this.#reported[subject] = health.reason;
    return [healthReport(this.#satellite, CNAV_FLAGS[subject], health)];
  }
}
