import { isSameValue, merged } from '../../gnss/records.ts';
import { type Satellite, satelliteOf } from '../../gnss/satellite.ts';
import { DAY_S, type GpsTime } from '../../gnss/time.ts';
import { healthReport, type NavigationData } from '../data.ts';
import type { Clock, Page } from '../page.ts';
import { isPossibleState } from '../vetting/orbits.ts';
import { readAlmanac } from './almanac.ts';
import { glonassEphemeris } from './ephemeris.ts';
import { Frame } from './frame.ts';
import { OwnFlags } from './own-flags.ts';
import {
  ALMANAC_SLOTS,
  almanacFirst,
  almanacSecond,
  frameStartS,
  scheduledSlot,
  string1,
  string2,
  string3,
  string4,
  string5,
} from './strings.ts';
import { glonassDate, glonassTime, isDayOfPeriod, nearestDate } from './time.ts';

type Decoded = NavigationData[] | 'corrupt';

/** Follows the strings of one satellite. */
export class SatelliteReader {
  readonly #satellite: Satellite;
  readonly #frame = new Frame();
  readonly #flags = new OwnFlags();
  /** What was last put together: the data set under 0, and each almanac under its slot. */
  readonly #assembled = new Map<number, { edition: number; content: unknown }>();
  /** From the latest string 5. It gives the year where the receiver has no time. */
  #almanacDate: GpsTime | undefined;

  constructor(satellite: Satellite) {
    this.#satellite = satellite;
  }

  read(number: number, { bits, channel }: Page, clock: Clock): Decoded {
    const health = this.#flags.read(number, bits, clock.now);
    const content = this.#frame.add(number, bits, clock.now) ? this.#content(number, channel, clock) : [];
    if (!health) return content;
    // Flags that passed the check count, even beside data that cannot be true.
    const rest = content === 'corrupt' ? [] : content;
    return [healthReport(this.#satellite, 'glonass', health), ...rest];
  }

  #content(number: number, channel: number | undefined, clock: Clock): Decoded {
    if (number === 4) return channel === undefined ? [] : this.#ephemeris(channel, clock);
    if (number === 5) return this.#timeOffsets(clock);
    return number > 5 && number % 2 === 1 ? this.#almanac(number, clock) : [];
  }

  #ephemeris(channel: number, { now, leapSeconds }: Clock): Decoded {
    const frame = this.#frame;
    const [first, second] = [frame.read(1, string1), frame.read(2, string2)];
    const [third, fourth] = [frame.read(3, string3), frame.read(4, string4)];
    if (!first || !second || !third || !fourth) return [];
    const [satellite, tkS, { tbS }] = [this.#satellite, frameStartS(first), second];
    if (tkS >= DAY_S || tbS >= DAY_S || channel < -7 || channel > 13) return 'corrupt';
    // Two satellites share each channel, and a receiver may take one for the other.
    if (fourth.generation > 0 && satelliteOf('R', fourth.slot) !== satellite) return 'corrupt';

    const { tauS, l2DelayS, day } = fourth;
    const data = { x: first.x, y: second.y, z: third.z, gamma: third.gamma, tauS, l2DelayS };
    if (!this.#isOfOneFrame(0, tbS, data)) return [];
    const year = isDayOfPeriod(day) ? this.#almanacDate : undefined;
    const sent = now ?? (year && nearestDate(day, tkS, year, leapSeconds));
    if (sent === undefined) return [];
    const ephemeris = glonassEphemeris(
      { satellite, toe: glonassTime(tbS, sent, leapSeconds), channel },
      data,
    );
    return isPossibleState(ephemeris) ? [{ type: 'ephemeris', ephemeris }] : 'corrupt';
  }

  /** τc is UTC(SU) less GLONASS time, and τGPS is GPS time less it. Both hold at the start of day NA. */
  #timeOffsets({ now, leapSeconds }: Clock): Decoded {
    const fifth = this.#frame.read(5, string5);
    if (!fifth || !isDayOfPeriod(fifth.almanacDay)) return [];
    const { period, almanacDay, tauCS, tauGpsS } = fifth;
    if (now !== undefined) this.#almanacDate = nearestDate(almanacDay, 0, now, leapSeconds);
    else if (period > 0) this.#almanacDate = glonassDate(period, almanacDay, 0, leapSeconds);
    else return [];
    const reference = this.#almanacDate;
    return [
      { type: 'time-offset', system: 'R', against: 'UTC', a0S: 0 - tauCS, a1SPerS: 0, reference },
      { type: 'time-offset', system: 'R', against: 'G', a0S: 0 - tauGpsS, a1SPerS: 0, reference },
    ];
  }

  #almanac(number: number, { leapSeconds }: Clock): Decoded {
    const frame = this.#frame;
    const [start, fifth, year] = [frame.read(1, string1), frame.read(5, string5), this.#almanacDate];
    const [first, second] = [frame.read(number - 1, almanacFirst), frame.read(number, almanacSecond)];
    if (!start || !fifth || !first || !second || !year || !isDayOfPeriod(fifth.almanacDay)) return [];
    const slot = scheduledSlot(frameStartS(start), number);
    const satellite = slot <= ALMANAC_SLOTS ? satelliteOf('R', slot) : undefined;
    const isBlank = first.slot === 0 && first.nodeLongitudeRad === 0 && second.deltaPeriodS === 0;
    if (!satellite || (first.slot !== slot && !isBlank)) return [];
    const entry = merged(first, second);
    // ln is about the sender, and may change at any time.
    entry.ln = false;
    if (!this.#isOfOneFrame(slot, first.nodeLongitudeRad, [fifth.almanacDay, entry])) return [];
    return readAlmanac(satellite, entry, (secondOfDay) =>
      nearestDate(fifth.almanacDay, secondOfDay, year, leapSeconds),
    );
  }

  /**
   * A gap of whole frames leaves the strings in order, and a clock that is absent or lost in the same gap
   * cannot show it. So without a clock, or where a known edition has changed, the same must come twice.
   */
  #isOfOneFrame(subject: number, edition: number, content: unknown): boolean {
    const before = this.#assembled.get(subject);
    this.#assembled.set(subject, { edition, content });
    return edition === before?.edition ? isSameValue(content, before.content) : this.#frame.isTimed;
  }
}
